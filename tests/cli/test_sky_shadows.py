"""One frame of the sky's shadows: smooth, steady and tight, against rays that are traced here."""
import numpy as np

from gltf import unit
from harness import Case, read_image
from test_shadows import box, distance_to, scene_of

FOG = "[fog]\nmodel = constant\nheight = {}\ndensity = {}\ncolor = 1\nalbedo = 0\ndimming = 0\n"
# 8 by 11, with two windows on the right.
ROOM = [
    ((-4, 3, 3), (8, 0, 0), (0, 0, -11)),
    ((-4, 0, 3), (0, 3, 0), (0, 0, -11)),
    *(((-4, 0, z), (8, 0, 0), (0, 3, 0)) for z in (3, -8)),
    *(((4, y, 3), (0, high, 0), (0, 0, -11)) for y, high in ((0, 1), (2.4, 0.6))),
    *(((4, 1, z), (0, 1.4, 0), (0, 0, -2)) for z in (3, -1.5, -6)),
]
IN_ROOM = ((0, 1.6, 2), (0.5, 1.2, -8))
SLOT = [((x, 4, 20), (19, 0, 0), (0, 0, -40)) for x in (-20, 1)]
UNDER_SLOT = ((0, 3, 2), (0, 0, 0))


def land(half):
    return ((-half, 0, half), (2 * half, 0, 0), (0, 0, -2 * half))


def turned(vectors, angle):
    cosine, sine = np.cos(angle), np.sin(angle)
    return np.array(vectors, float) @ [[cosine, 0, -sine], [0, 1, 0], [sine, 0, cosine]]


def rays_of(eye, target, size, fov=60):
    ahead = unit(np.subtract(target, eye))
    right = unit(np.cross(ahead, (0, 1, 0)))
    row, column = (np.mgrid[:size[1], :size[0]] + 0.5)[..., None]
    rays = ahead + np.tan(np.radians(fov / 2)) / size[1] * (
        (2 * column - size[0]) * right + (size[1] - 2 * row) * np.cross(right, ahead)
    )
    return rays / np.linalg.norm(rays, axis=-1, keepdims=True)


def sky_directions(count):
    rise = (np.arange(count) + 0.5) / count
    turn, run = np.arange(count) * np.pi * (3 - 5**0.5), np.sqrt(1 - rise**2)
    return np.stack([run * np.cos(turn), rise, run * np.sin(turn)], -1)


def open_share(quads, points, normal):
    ways = sky_directions(2000)
    weights = np.maximum(ways @ normal, 0)
    is_open = np.isinf(distance_to(quads, points[..., None, :] + 1e-3 * np.array(normal), ways))
    return is_open @ weights / weights.sum()


def grain(image):
    return abs(np.diff(image, 2)).mean() / image.mean()


class SkyShadows(Case):
    def shade(self, scene, camera, size, strength=1, fov=60, fog=(1e5, 0.02), more="",
              layers=("clear", "inscatter")):
        """What the shadows leave of the surfaces' light, and of the fog's."""
        path, images = scene.write(self.folder / "scene.glb"), []
        eye, target = (",".join(map(str, point)) for point in camera)
        for share in (strength, 0):
            (self.folder / "look.ini").write_text(
                f"[camera]\neye = {eye}\ntarget = {target}\nfov = {fov}\n{more}\n"
                f"[sky]\ncolor = 1\nshadows = {share}\n[sun]\nirradiance = 0\n" + FOG.format(*fog)
            )
            self.brume("render", path, "--preset", "look.ini", "--size", "{}x{}".format(*size),
                       "--samples", 1, "--aovs", *["--validate"] * (share > 0), "-o", "out.exr")
            images.append([read_image(self.folder / "out.exr", layer)[..., 0] for layer in layers])
        return np.divide(*np.maximum(images, 1e-12))

    def test_a_floor_under_a_slot_has_a_smooth_ramp(self):
        size = (240, 136)
        rays = rays_of(*UNDER_SLOT, size)[::9, ::9]
        expected = open_share(SLOT, UNDER_SLOT[0] - rays * 3 / rays[..., 1:2], (0, 1, 0))
        for mode in ("OPAQUE", "BLEND"):
            with self.subTest(mode):
                scene = scene_of(SLOT)
                scene.quad(*land(20), scene.material((0.5, 0.5, 0.5, 0.999), alphaMode=mode))
                got = self.shade(scene, UNDER_SLOT, size, fog=(-1, 0.02), layers=[""])[0]
                self.assertLess(abs(got[::9, ::9] - expected).max(), 0.04)
                self.assertLess(grain(got), 0.02)

    def test_a_dim_room_on_wide_land_is_smooth_on_its_floor_and_in_its_fog(self):
        size, eye = (544, 306), np.array(IN_ROOM[0])
        walls, fog = self.shade(scene_of([land(5000), *ROOM]), IN_ROOM, size, 0.9)
        rays = rays_of(*IN_ROOM, size)[8::17, 8::17]
        reach = distance_to([land(5000), *ROOM], eye, rays)
        is_floor = (reach == distance_to([land(5000)], eye, rays)) & (reach < 9)
        points = eye + rays[is_floor] * reach[is_floor, None]
        expected = 0.1 + 0.9 * open_share(ROOM, points, (0, 1, 0))
        error = walls[8::17, 8::17][is_floor] / expected - 1
        self.assertLess(abs(error).mean(), 0.04)
        self.assertLess(grain(walls[-60:, 150:400]), 0.001)

        ways, opacity = sky_directions(3000), -np.expm1(-0.02 * reach)
        along = -np.log1p(-opacity[..., None] * (np.arange(3000) * 2**0.5 % 1)) / 0.02
        seen = np.isinf(distance_to(ROOM, eye + rays[..., None, :] * along[..., None], ways))
        error = fog[8::17, 8::17] / (0.1 + 0.9 * seen.mean(-1)) - 1
        self.assertLess(abs(error).mean(), 0.02)
        self.assertLess(grain(fog[:, :300]), 0.01)

    def test_nothing_jumps_when_the_maps_change(self):
        """At x = 4 the finest ball takes a step, and 8 from the floor it becomes the whole. At the
        last height, balls sized by the distance to the floor would all change."""
        roofs = [((x, 20, 9), (3, 0, 0), (0, 0, -60)) for x in range(-30, 30, 5)]
        scene = scene_of([land(300), *roofs, *box((-3, -1, -16), (1, 4, -12))])
        right, up = np.eye(3)[:2]
        for eye, step in (((4, 2, 0), right), ((0, 8, 0), up), ((0, 2.26274, 0), up)):
            before, after = (
                self.shade(scene, (eye + side * step, (0, 0, -14)), (64, 36), 0.9)
                .reshape(2, 9, 4, 16, 4).mean((2, 4))
                for side in (-1e-4, 1e-4)
            )
            self.assertLess(before.min(), 0.7)
            self.assertLess(abs(after[0] / before[0] - 1).max(), 0.02)
            self.assertLess(abs(after[1] / before[1] - 1).max(), 0.02)

    def test_a_closed_corridor_is_dark_to_its_end(self):
        # The last is in centimetres.
        for scale, half, angle in ((1, 5000, 0), (1, 5000, 0.9), (100, 500, 0.4)):
            with self.subTest(scale=scale, angle=angle):
                corridor = turned(box((-1, -1, -60), (1, 2.6, 2)), angle)
                quads = scale * np.array([land(half), *corridor])
                camera = scale * turned([(0.2, 1.6, 0), (0, 1.4, -60)], angle)
                walls, fog = self.shade(scene_of(quads), camera, (96, 54), fov=10,
                                        fog=(1e5, 0.02 / scale))
                self.assertLess(walls.max(), 0.02)
                self.assertLess(fog.mean(), 0.004)

    def test_a_half_clear_awning_passes_half(self):
        scene, awning = scene_of([land(40)]), ((-20, 2.5, 20), (40, 0, 0), (0, 0, -40))
        scene.quad(*awning, scene.material((1, 1, 1, 0.5), alphaMode="BLEND", doubleSided=True))
        walls, _ = self.shade(scene, ((0, 2, 1), (0, 0, 0)), (48, 32))
        self.assertLess(abs(walls - 0.5).max(), 0.04)

    def test_open_land_and_the_fog_that_hugs_it_keep_their_light(self):
        scene = scene_of([land(5000), *box((4000, 0, 4000), (4001, 1, 4001))])
        walls, fog = self.shade(scene, ((0, 6, 0), (0, 0, -200)), (48, 32), fov=4, fog=(2, 0.002))
        self.assertGreater(walls.min(), 0.98)
        self.assertGreater(fog.min(), 0.9)

    def test_an_orthographic_view_has_them_too(self):
        walls, _ = self.shade(scene_of([land(300), *SLOT]), ((0, 3, 3), (0, 0, 0)), (49, 25),
                              more="ortho_height = 4")
        points = np.outer(np.arange(-24, 25) * 4 / 25, (1, 0, 0))
        self.assertLess(abs(walls[12] - open_share(SLOT, points, (0, 1, 0))).max(), 0.04)
