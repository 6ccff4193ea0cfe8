"""Animation, skins and morph targets."""
import numpy as np

from gltf import Gltf
from loading import TRIANGLE, LoadCase, triangle, turn

X, Y, Z = np.eye(3)


def slide(node, axis, seconds=2):
    return node, "translation", [0, seconds], [0 * axis, seconds * axis]


def arm(**root):
    """Vertex 0 follows the root, vertex 1 the elbow at x = 1, and vertex 2 both."""
    scene = Gltf()
    elbow = scene.node(translation=X)
    shoulder = scene.node(children=[elbow], **root)
    binds = np.array([np.eye(4)] * 2)
    binds[1, 3, 0] = -1
    skin = scene.add("skins", joints=[shoulder, elbow], inverseBindMatrices=scene.accessor(binds))
    mesh = scene.mesh([0 * X, 2 * X, X + Y], NORMAL=[Y] * 3, JOINTS_0=scene.accessor([(0, 1, 0, 0)] * 3, "u1"),
                      WEIGHTS_0=[(1, 0, 0, 0), (0, 1, 0, 0), (.5, .5, 0, 0)])
    scene.node(mesh=mesh, skin=skin, translation=(9, 9, 9))
    scene.animation((elbow, "rotation", [0, 1], [turn(Z, 0), turn(Z, 90)]), name="Bend")
    return scene


BENT = np.array([(0, 0, 0), (1, 1, 0), (.5, .5, 0)])


def morphing(**node):
    scene = Gltf()
    scene.node(mesh=scene.mesh(TRIANGLE, NORMAL=[Z] * 3, targets=[
        {"POSITION": [Z] * 3, "NORMAL": [X] * 3}, {"POSITION": [0 * X, X, 0 * X]}]), **node)
    return scene


class Channels(LoadCase):
    def origin(self, scene, *times):
        return self.load(scene, *(word for time in times for word in ("--time", time))).instances[0].origin

    def test_step_and_linear(self):
        for interpolation, expected in ("STEP", [1, 1, 5, 5, 3]), ("LINEAR", [1, 2, 5, 4, 3]):
            scene = triangle()
            scene.animation((0, "translation", [1, 2, 4], [X, 5 * X, 3 * X], interpolation))
            self.near([self.origin(scene, time)[0] for time in (.5, 1.25, 2, 3, 4)], expected)

    def test_a_cubic_spline_reproduces_a_cubic(self):
        scene = triangle()
        keys = [X * value for t in (1, 3) for value in (3 * t * t, t ** 3, 3 * t * t)]
        keys[0] = keys[5] = 99 * X
        scene.animation((0, "translation", [1, 3], keys, "CUBICSPLINE"))
        self.near([self.origin(scene, time)[0] for time in (0, 1.5, 2.25, 3)], [1, 1.5 ** 3, 2.25 ** 3, 27])

    def test_rotation_is_even_and_takes_the_short_way(self):
        for sign in 1, -1:
            scene = triangle()
            scene.animation((0, "rotation", [0, 4], [turn(Z, 0), np.multiply(sign, turn(Z, 120))]))
            self.near(self.load(scene, "--time", 1).corners()[1], (3 ** .5 / 2, .5, 0))

    def test_an_animated_matrix_keeps_its_other_parts(self):
        for axes in [Y, -X, Z], [-X, -Y, Z], [-X, Y, -Z], [X, -Y, -Z], [Y, X, 2 * Z]:
            scene = triangle(matrix=[*np.c_[axes, [0] * 3].ravel(), 0, 0, 0, 1])
            scene.animation(slide(0, X))
            self.near(self.load(scene, "--time", 1).basis(), axes)

    def test_time_loops_and_has_no_memory(self):
        scene = triangle()
        scene.animation(slide(0, X))
        self.near([self.origin(scene, *times)[0] for times in ([2], [4.5], [-.5], [1.5, .25])], [2, .5, 1.5, .25])

    def test_children_lights_cameras_and_bounds_follow(self):
        scene = triangle()
        parent = scene.node(children=[0, scene.light("point"), scene.camera(Z, 0 * Z)])
        scene.animation(slide(parent, Y), (parent, "scale", [0, 2], [(1, 1, 1), (3, 3, 3)]))
        loaded = self.load(scene, "--time", 1)
        self.near([loaded.lights[0].position, loaded.cameras[0].eye, loaded.high], [Y, Y + 2 * Z, (2, 3, 0)])
        self.assertEqual((loaded.duration, loaded.moved), (2, 1))

    def test_a_still_scene_does_not_move(self):
        loaded = self.load(triangle(), "--time", 1)
        self.assertEqual((loaded.duration, loaded.moved), (0, 0))


class Clips(LoadCase):
    def test_choosing(self):
        scene = triangle()
        scene.node(mesh=0)
        scene.animation(slide(0, X), name="Walk")
        scene.animation(slide(0, Y, 5), name="Run")
        scene.animation(slide(1, Z), name="Door")
        for choice, origins, duration in ((None, [X, Z], 2), ("Run", [Y, 0 * Z], 5), ("2", [0 * X, Z], 2),
                                          ("all", [Y, Z], 5), ("none", [0 * X] * 2, 0)):
            loaded = self.load(scene, "--time", 1, *(("--animation", choice) if choice else ()))
            self.near([instance.origin for instance in loaded.instances], origins)
            self.assertEqual(loaded.duration, duration)
        self.rejects(scene, "Swim", "'Walk'", "'Door'", words=("--animation", "Swim"), code=2)

    def test_clips_of_one_skeleton_are_alternatives(self):
        scene = arm()
        scene.animation(slide(1, Z))
        self.near(self.load(scene, "--time", 1).corners(), BENT)


class Deformation(LoadCase):
    def test_a_skin_follows_its_joints_and_not_its_node(self):
        self.near(self.load(arm()).corners(), [0 * X, 2 * X, X + Y])
        loaded = self.load(arm(), "--time", 1)
        self.near(loaded.corners(), BENT)
        self.near(loaded.attribute("normals"), [Y, -X, (Y - X) / 2 ** .5])
        self.near(loaded.high, (1, 1, 0))
        self.assertTrue(loaded.primitives[0].deforms)

    def test_a_skin_far_from_the_origin(self):
        far = np.array([4e6 + .001, -3e6, 5e6])
        self.near(self.load(arm(translation=far), "--time", 1).corners() - far, BENT)

    def test_a_mirrored_skin_turns_its_winding(self):
        loaded = self.load(arm(scale=(1, -1, 1)), "--time", 1)
        self.near(loaded.corners(), BENT * (1, -1, 1))
        self.near(loaded.attribute("normals")[:2] @ loaded.basis(), [-Y, -X])
        self.assertLess(np.linalg.det(loaded.basis()), 0)

    def test_a_second_set_of_joints(self):
        scene = arm()
        attributes = scene.doc["meshes"][0]["primitives"][0]["attributes"]
        attributes |= {"WEIGHTS_0": scene.accessor([(1, 0, 0, 0), (0, 0, 0, 0), (.5, 0, 0, 0)]),
                       "JOINTS_1": scene.accessor([(0, 0, 0, 1)] * 3, "u2"),
                       "WEIGHTS_1": scene.accessor([(0, 0, 0, 0), (0, 0, 0, 1), (0, 0, 0, .5)])}
        self.near(self.load(scene, "--time", 1).corners(), BENT)

    def test_default_weights_of_the_mesh_and_of_the_node(self):
        scene = morphing()
        scene.doc["meshes"][0]["weights"] = [1, 0]
        scene.node(mesh=0)
        scene.node(mesh=0, weights=[0, .5])
        loaded = self.load(scene)
        self.assertEqual([primitive.deforms for primitive in loaded.primitives], [0, 0])
        self.near(loaded.corners(1), TRIANGLE + Z)
        self.near(loaded.attribute("normals", 1), [(X + Z) / 2 ** .5] * 3)
        self.near(loaded.corners(2), TRIANGLE * (1.5, 1, 1))

    def test_animated_weights(self):
        scene = morphing()
        scene.node(mesh=0)
        scene.animation((0, "weights", [0, 2], [0, 1, 1, 0]))
        loaded = self.load(scene, "--time", .5)
        self.near(loaded.corners(0), TRIANGLE * (1.75, 1, 1) + Z / 4)
        self.near(loaded.corners(1), TRIANGLE)

    def test_morphing_comes_before_skinning(self):
        scene = arm()
        scene.doc["meshes"][0]["primitives"][0]["targets"] = [{"POSITION": scene.accessor([0 * X, X, 0 * X])}]
        scene.doc["meshes"][0]["weights"] = [1]
        self.near(self.load(scene, "--time", 1).corners()[1], (1, 2, 0))
