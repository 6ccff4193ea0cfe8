add_library(mock_driver MODULE mocks/driver.c)
brume_defaults(mock_driver)
target_include_directories(mock_driver PRIVATE "${CMAKE_CURRENT_SOURCE_DIR}")
target_compile_definitions(mock_driver PRIVATE VK_NO_PROTOTYPES)
target_include_directories(mock_driver PRIVATE $<TARGET_PROPERTY:brume_render,INTERFACE_INCLUDE_DIRECTORIES>)
target_link_libraries(mock_driver PRIVATE ${CMAKE_DL_LIBS} m)
# Programs that have no sanitizer load it too.
target_compile_options(mock_driver PRIVATE -fno-sanitize=all)
target_link_options(mock_driver PRIVATE -fno-sanitize=all)
file(GENERATE OUTPUT mock_driver.json CONTENT [=[{"file_format_version": "1.0.0",
 "ICD": {"library_path": "$<TARGET_FILE:mock_driver>", "api_version": "1.3.0"}}
]=])

add_executable(brume_mocked "${PROJECT_SOURCE_DIR}/src/commands/main.c" mocks/loader.c mocks/screen.c)
brume_defaults(brume_mocked)
target_include_directories(brume_mocked PRIVATE "${CMAKE_CURRENT_SOURCE_DIR}")
target_compile_definitions(brume_mocked PRIVATE BRUME_VERSION_TEXT="mocked")
target_link_libraries(brume_mocked PRIVATE brume_commands)
target_link_options(brume_mocked PRIVATE
    LINKER:--wrap=volkInitialize,--wrap=glfwCreateWindow,--wrap=glfwSetWindowSize,--wrap=glfwGetWindowSize)
brume_cli_test(other_devices LABELS window)
