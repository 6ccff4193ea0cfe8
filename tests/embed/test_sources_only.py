"""Dependencies that come with no library: vcpkg's stb, and Dear ImGui's source."""
from outside import ROOT, Outside

# Added to the project, so that only the dependencies get compiled.
TARGET = """enable_language(CXX)
add_executable(user "${CMAKE_CURRENT_LIST_DIR}/user.cpp")
target_link_libraries(user PRIVATE dep::stb dep::stb_font dep::imgui)
"""
USER = r"""#include <imgui.h>
#include <stb_image.h>
#include <stb_truetype.h>
#include <cstdio>
int main() {
    const unsigned char tga[] = {0, 0, 2, 0, 0, 0, 0, 0, 0, 0, 0, 0, 1, 0, 1, 0, 24, 0, 30, 20, 10};
    int width, height, channels;
    unsigned char *pixel = stbi_load_from_memory(tga, sizeof tga, &width, &height, &channels, 3);
    std::printf("%d %d %d", *pixel, stbtt_GetNumberOfFonts(tga),
                imgui() + imgui_draw() + imgui_tables() + imgui_widgets());
    stbi_image_free(pixel);
}
"""


class SourcesOnly(Outside):
    def test_they_are_compiled_and_linked(self):
        # Debian ships no source of ImGui, so a folder with its files' names stands in.
        parts = "imgui", "imgui_draw", "imgui_tables", "imgui_widgets"
        (self.folder / "imgui").mkdir()
        (self.folder / "imgui/imgui.h").write_text("".join(f"int {part}();\n" for part in parts))
        for part in parts:
            source = f'#include "imgui.h"\nint {part}() {{ return 1; }}\n'
            (self.folder / f"imgui/{part}.cpp").write_text(source)
        (self.folder / "user.cmake").write_text(TARGET)
        (self.folder / "user.cpp").write_text(USER)

        # A root hides the system's library of that name. stb's is hidden by hand.
        self.call("cmake", "-S", ROOT, "-B", "build", "-G", "Ninja", "-DCMAKE_BUILD_TYPE=None",
                  f"-DCMAKE_PROJECT_INCLUDE={self.folder}/user.cmake",
                  f"-DIMGUI_ROOT={self.folder}/imgui",
                  "-DSTB_stb_LIBRARY=OFF", "-DSTB_FONT_stb_LIBRARY=OFF")
        self.call("cmake", "--build", "build", "--target", "user", "--parallel", "2")
        self.assertEqual(self.call(self.folder / "build/user").stdout, "10 0 4")
        commands = self.call("ninja", "-C", "build", "-t", "commands", "brume_program").stdout
        link = commands.splitlines()[-1]
        self.assertNotRegex(link, r"(/lib|-l)(stb|imgui)\b")
        for name in "stb", "stb_font", "imgui":
            self.assertIn(f"libbrume_{name}.a", link)
