"""seeds_gltf.py FOLDER: small scenes that between them use every part of glTF that is read."""
import sys
from pathlib import Path

sys.path.insert(0, str(Path(__file__).resolve().parents[1] / "cli"))
from gltf import Gltf
from loading import TRIANGLE, triangle
from packing import hills, packed
from test_scene_animation import arm, morphing

folder = Path(sys.argv[1])

staged = triangle()
staged.camera((0, 0, 5), (0, 0, 0))
staged.camera((0, 0, 5), (0, 0, 0), ortho_height=2)
staged.light("spot", range=3)
staged.node(mesh=staged.mesh(TRIANGLE, [0, 1, 2, 1], mode=5), extensions=staged.extension(
    "EXT_mesh_gpu_instancing", attributes={"TRANSLATION": 0, "SCALE": 0}))
staged.doc["accessors"][0]["sparse"] = {"count": 1, "values": {"bufferView": 0},
                                        "indices": {"bufferView": 0, "componentType": 5121}}

painted = Gltf()
use = {"index": painted.texture([[(9, 9, 9, 9)] * 2]),
       "extensions": painted.extension("KHR_texture_transform", rotation=1, texCoord=0)}
painted.quad((0, 0, 0), (1, 0, 0), (0, 1, 0), painted.material(normalTexture=use, extensions=painted.extension(
    "KHR_materials_pbrSpecularGlossiness", diffuseTexture=use, specularGlossinessTexture=use) | painted.extension(
    "KHR_materials_transmission", transmissionFactor=1, transmissionTexture=use)))

morphed = morphing(weights=[1, 0])
morphed.animation((0, "weights", [0, 1], range(12), "CUBICSPLINE"), (0, "scale", [1], [(1, 2, 3)], "STEP"))

for name, scene in {"staged": staged, "painted": painted, "morphed": morphed, "skinned": arm()}.items():
    scene.write(folder / f"{name}.gltf")
    scene.write(folder / f"{name}.glb")
packed(hills(3), folder, "gltfpack", "-cc").write(folder / "meshopt.glb")
packed(hills(3), folder, "draco_transcoder").write(folder / "draco.glb")
