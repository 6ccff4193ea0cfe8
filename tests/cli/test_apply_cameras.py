"""A file of cameras is read as it is meant, or refused by the key at fault."""
import json

import numpy as np

from apply_support import ApplyCase, density, march, pinhole
from gltf import Gltf

SHAPE = 4, 8
FOG = "[fog]\nheight = 9\ndensity = 0.04\nsharpness = 0.01\ncolor = .6,.7,.9\n"
DOWN = 0, -.6, -.8


def pose(height):
    """It looks along DOWN."""
    return np.array([[1, 0, 0, 0], [0, .8, .6, height], [0, -.6, .8, 0], [0, 0, 0, 1]])


class Cameras(ApplyCase):
    def setUp(self):
        super().setUp()
        self.array("z.npy", np.full(SHAPE, 20))
        for number in 1, 2, 10:
            self.image(f"in/f{number}.exr", np.zeros(SHAPE + (3,)))

    def run_with(self, cameras, *words, name="cameras.json", encoding="utf-8", code=0):
        self.place(name).write_text(cameras if isinstance(cameras, str) else json.dumps(cameras),
                                    encoding)
        return self.apply("in", "z.npy", "out", "--cameras", name, *words, preset=FOG,
                          code=code).stderr

    def assert_seen(self, height, name="f2", **camera):
        expected = march(0, (0, height, 0), 20 * pinhole(SHAPE, **camera),
                         lambda y: density("exponential", 9 - y, .04, .01))
        self.assert_close(self.read(f"out/{name}.exr"), expected, 1e-4)

    def test_which_frame_is_whose(self):
        def at(height, **more):
            return dict(eye=[0, height, 0], **more)
        for frames in ([at(1), at(2), at(10)], [at(n, file_name=f"f{n}.exr") for n in (10, 1, 2)],
                       {"cameras": [at(n, Image=f"C:\\shots\\in\\f{n}.png") for n in (2, 10, 1)]}):
            self.run_with(frames)
            for number in 1, 2, 10:
                self.assert_seen(number, f"f{number}")
        self.image("in/right/f1.exr", np.zeros(SHAPE + (3,)))
        said = self.run_with([at(n, image=f"left/f{n}") for n in (1, 2, 10)], code=1)
        self.assertIn("no frame for in/right/f1.exr", said)

    def test_poses(self):
        columns = [pose(height).T.ravel().tolist() for height in (3, 0, 4)]
        for height, cameras in ((5, dict(position=[0, 5, 0], lookAt=[0, 2, -4],
                                         _author="me")), (5, dict(Eye=[0, 5, 0], Forward=DOWN)),
                                (5, dict(transform_matrix=pose(5).T.ravel().tolist())),
                                (5, dict(transform_matrix=pose(5).T.tolist())),
                                (5, dict(transform_matrix=pose(5)[:3].tolist())),
                                (0, dict(transform_matrix=pose(0).tolist())), (0, [
                                    dict(transform_matrix=matrix) for matrix in columns
                                ]), (5,
                                     dict(eye=[0, 1, 0], target=[9, 9, 9],
                                          frames=[dict(transform_matrix=pose(5).tolist())] * 3)),
                                (5,
                                 dict(transform_matrix=pose(1).tolist(),
                                      frames=[dict(eye=[0, 5, 0])] * 3))):
            with self.subTest(cameras):
                self.run_with(cameras)
                self.assert_seen(height, forward=DOWN)

    def test_lenses(self):
        matrix = np.array([[5, 0, 3], [0, 6, 1], [0, 0, 1]])
        for cameras in (dict(fx=5, fy=6, cx=3, cy=1), dict(K=matrix.tolist()),
                        dict(intrinsics=matrix.T.ravel().tolist()),
                        dict(fl_x=10, fl_y=12, cx=7, cy=3, width=16, height=8, k1=0,
                             camera_model="OPENCV", aabb_scale=4),
                        dict(fov=20, cx=3, cy=1, frames=[dict(fx=5, fy=6)] * 3)):
            with self.subTest(cameras):
                self.run_with(cameras, encoding="utf-16")
                self.assert_seen(1.6, intrinsics=(5, 6, 3, 1))
        for text in ("\ufeff5, 0, 3\r\n0, 6, 1\r\n0, 0, 1",
                     "# K\n5 0 3 0\n0 6 1 0\n0 0 1 0\n0 0 0 1\n"):
            self.run_with(text, name="k.txt")
            self.assert_seen(1.6, intrinsics=(5, 6, 3, 1))
        self.run_with(dict(fl_x=5, fl_y=5, cx=4, cy=2, frames=[dict(fov=20)] * 3))
        self.assert_seen(1.6, fov=20)

    def test_the_rest_is_refused_by_name(self):
        for cameras, words in ((dict(fov=40, quaternion=[0, 0, 0, 1]),
                                '"quaternion"'), (dict(fov=40, traget=[0, 0, 1]), "mean 'target'"),
                               ([dict(fov=40, rotation=[0, 9, 0])] * 3,
                                'frames[0]: the key "rotation"'), (dict(fov=.87), "radians"),
                               (dict(eye=[0, 1, 0], position=[0, 2, 0]),
                                "disagree"), ('{"fov": 30, "fov": 40}', "duplicate"),
                               (dict(fov=40, cx=3),
                                '"cx"'), (dict(fx=5), '"cx" is missing'), (dict(K=[1] * 9), '"K"'),
                               (dict(fov=40, camera_model="OPENCV_FISHEYE"), '"camera_model"'), ([
                                   dict(fov=40, frame="2")
                               ], '"frame"'), (dict(transform_matrix=pose(0).ravel().tolist()),
                                               "by rows or by columns"),
                               (dict(transform_matrix=(pose(5) * [1, 1, -1, 1]).tolist()),
                                "not a rotation")):
            self.assertIn(words, self.run_with(cameras, code=1))
        self.assertIn('"eye"', self.run_with(dict(fov=40, eye=None), code=1))
        self.assertIn("matrix",
                      self.run_with(" ".join(map(str,
                                                 pose(5).ravel())), name="pose.txt", code=1))

    def rising(self, rate, frames):
        """The camera's height is the frame's number."""
        scene = Gltf()
        scene.camera((0, 0, 0), (0, 0, -1))
        scene.animation((0, "translation", np.divide(frames,
                                                     rate), [(0, frame, 0) for frame in frames]))
        self.place("shot.bin").write_bytes(scene.blob)
        return scene.json("shot.bin")

    def test_a_gltf_cameras_keys_give_the_rate(self):
        for rate, frames in ((24, range(1, 30)), (12, range(20)), (24000 / 1001, range(2000)),
                             (24, [1, 48]), (24, range(1, 30, 2)), (25, [0, 7,
                                                                         50]), (60, range(90))):
            with self.subTest(rate=rate, frames=frames):
                self.run_with(self.rising(rate, frames), name="shot.gltf")
                self.assert_seen(10, "f10")
        self.assertIn("--fps", self.run_with(self.rising(24, [0, 24]), name="shot.gltf", code=2))
        self.run_with(self.rising(24, range(30)), "--fps", 48, name="shot.gltf")
        self.assert_seen(5, "f10")
