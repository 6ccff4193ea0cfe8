"""The shadows of lamps, the sky and glass, against rays that are traced here."""
import numpy as np

from gltf import Gltf, unit
from harness import Case, read_image

WIDTH, HEIGHT, FOV, DENSITY = 48, 32, 60, 0.04
EYE, TARGET = np.array([0.3, 2, 0]), np.array([0, 1, -10])
FLOOR = ((-30, 0, 30), (60, 0, 0), (0, 0, -60))
BACK = ((-30, 0, -18), (60, 0, 0), (0, 15, 0))


def box(low, high):
    size = np.diag(np.subtract(high, low))
    return [
        (low + far * size[k], size[(k + 1) % 3], size[(k + 2) % 3])
        for k in range(3)
        for far in (0, 1)
    ]


def distance_to(quads, origins, directions):
    nearest = np.inf
    for corner, u, v in np.array(quads, float):
        normal = np.cross(u, v)
        with np.errstate(all="ignore"):
            t = (corner - origins) @ normal / (directions @ normal)
            local = origins + directions * t[..., None] - corner
            within = (abs(local @ u / (u @ u) - 0.5) <= 0.5) & (
                abs(local @ v / (v @ v) - 0.5) <= 0.5
            )
        nearest = np.minimum(nearest, np.where(within & (t > 1e-4), t, np.inf))
    return nearest


def pixel_rays():
    ahead = unit(TARGET - EYE)
    right = unit(np.cross(ahead, (0, 1, 0)))
    row, column = (np.mgrid[:HEIGHT, :WIDTH] + 0.5)[..., None]
    rays = ahead + np.tan(np.radians(FOV / 2)) / HEIGHT * (
        (2 * column - WIDTH) * right + (HEIGHT - 2 * row) * np.cross(right, ahead)
    )
    return rays / np.linalg.norm(rays, axis=-1, keepdims=True)


def gathered(quads, light_at, steps=300):
    """What constant white fog gives, where `light_at` is its source at each of some points."""
    rays = pixel_rays()
    opacity = -np.expm1(-DENSITY * distance_to(quads, EYE, rays))
    return opacity * np.mean(
        [
            light_at(EYE - rays * np.log1p(-(k + 0.5) / steps * opacity)[..., None] / DENSITY)
            for k in range(steps)
        ],
        axis=0,
    )


def sees(quads, points, lamp):
    r = np.linalg.norm(lamp - points, axis=-1)
    return distance_to(quads, points, (lamp - points) / r[..., None]) > r


def scene_of(quads):
    scene = Gltf()
    grey = scene.material((0.5, 0.5, 0.5), doubleSided=True)
    for quad in quads:
        scene.quad(*quad, grey)
    return scene


class Shadows(Case):
    def render(self, scene, *words, **changes):
        """The surfaces, and the light of isotropic fog. `sun_direction` is sun.direction."""
        settings = dict(
            camera_eye=EYE,
            camera_target=TARGET,
            camera_fov=FOV,
            image_size=f"{WIDTH}x{HEIGHT}",
            image_samples=1,
            sky_color=0,
            sun_irradiance=0,
            sun_shaft_samples=128,
            fog_model="constant",
            fog_height=100,
            fog_density=DENSITY,
            fog_color=0,
            fog_albedo=1,
            fog_anisotropy=0,
            fog_dimming=0,
        )
        (self.folder / "empty.ini").write_text("[fog]\n")
        flags = [
            word
            for key, value in (settings | changes).items()
            for word in (
                "--set",
                f"{key.replace('_', '.', 1)}={','.join(map(str, np.atleast_1d(value)))}",
            )
        ]
        self.brume(
            "render",
            scene.write(self.folder / "scene.glb"),
            "--preset",
            "empty.ini",
            *flags,
            "--validate",
            "--aovs",
            *(words or ("-o", "out.exr")),
        )
        return words or [
            read_image(self.folder / "out.exr", layer) for layer in ("clear", "inscatter")
        ]

    def assert_near(self, got, expected, bound):
        self.assertLess(abs(got - expected).mean() / expected.mean(), bound)

    def test_lamps_light_only_what_they_see(self):
        """Things all round a point light test each face of its cube. The spot has one."""
        lamp, spot = np.array([0, 2.5, -9]), np.array([-5, 5, -12])
        quads = [
            FLOOR,
            BACK,
            ((-0.2, 1.5, -8), (1, 0, 0), (0, 0.9, 0)),
            ((-1.5, 2.7, -10), (1, 0, 0), (0, 1, 0)),
            ((1, 1, -8), (0, 1.3, 0), (0, 0, -0.9)),
            ((-1, 2.6, -9.2), (0, 1, 0), (0, 0, -1)),
            ((0.1, 3.5, -8.5), (1, 0, 0), (0, 0, -0.6)),
            ((-0.9, 1.4, -9.1), (0.7, 0, 0), (0, 0, -1)),
            ((-5, 3, -11), (1.5, 0, 0), (0, 0, -1)),
        ]
        scene = scene_of(quads)
        scene.light("point", lamp, intensity=30, color=(1, 0, 0))
        scene.light(
            "spot",
            spot,
            (0, -1, 0),
            intensity=30,
            color=(0, 1, 0),
            spot=dict(innerConeAngle=0.5, outerConeAngle=0.8),
        )
        (shaded, glow), (plain, plain_glow) = (
            self.render(scene, lamps_shadows=on, lamps_samples=32) for on in ("on", "off")
        )
        points = EYE + pixel_rays() * distance_to(quads, EYE, pixel_rays())[..., None]

        def source(at, place):
            r = np.linalg.norm(place - at, axis=-1)
            cone = np.clip(
                ((place - at)[..., 1] / r - np.cos(0.8)) / (np.cos(0.5) - np.cos(0.8)), 0, 1
            )
            return np.exp(-DENSITY * r) / r**2 * (cone**2 if place is spot else 1)

        for channel, place in enumerate((lamp, spot)):
            self.assert_near(
                shaded[..., channel], plain[..., channel] * sees(quads, points, place), 0.04
            )
            lit, whole = (
                gathered(
                    quads, lambda at: source(at, place) * (sees(quads, at, place) | everywhere)
                )
                for everywhere in (False, True)
            )
            self.assertLess(lit.sum(), 0.9 * whole.sum())
            self.assert_near(
                glow[..., channel], plain_glow[..., channel] * lit / np.maximum(whole, 1e-20), 0.025
            )

    def test_a_bulb_or_lantern_lets_its_lamp_out_and_a_shed_does_not(self):
        lamp = np.array([0, 2.5, -9])

        def light(half, others=(), **material):
            scene = scene_of([FLOOR, BACK])
            quads = np.array(
                [quad for place in (lamp, *others) for quad in box(place - half, place + half)]
            )
            corners = np.stack(
                [quads[:, 0], quads[:, 0] + quads[:, 1], quads.sum(1), quads[:, 0] + quads[:, 2]], 1
            )
            indices = (4 * np.arange(len(quads))[:, None] + (0, 1, 2, 0, 2, 3)).ravel()
            scene.node(
                mesh=scene.mesh(
                    corners.reshape(-1, 3), indices, scene.material((0, 0, 0), **material)
                )
            )
            scene.light("point", lamp, intensity=30)
            return self.render(scene, lamps_shadows="on", fog_model="off")[0][-8:].mean()

        bare = light(1e-6)
        self.assertGreater(bare, 0.02)
        street = [lamp + (20, 0, 0), lamp - (20, 0, 0)]
        for got in (
            light(0.1),
            light(0.25, street, unlit=True),
            light(0.25, street, alphaMode="BLEND"),
        ):
            self.assertAlmostEqual(got / bare, 1, delta=0.01)
        self.assertEqual(light(1), 0)

    def test_the_sky_reaches_what_sees_it(self):
        quads = [
            FLOOR,
            BACK,
            ((-6, 4, -3), (9, 0, 0), (0, 0, -10)),
            ((-6, 0, -3), (0, 4, 0), (0, 0, -10)),
        ]
        rng = np.random.default_rng(1)

        def sky_directions(shape):
            drawn = rng.normal(size=shape)
            drawn[..., 1] = abs(drawn[..., 1])
            return drawn / np.linalg.norm(drawn, axis=-1, keepdims=True)

        light = dict(sky_color=1, fog_color=1, fog_albedo=0)
        (shaded, fog), (plain, _) = (
            self.render(scene_of(quads), sky_shadows=share, **light) for share in (0.8, 0)
        )
        expected = gathered(
            quads,
            lambda at: 0.2 + 0.8 * np.isinf(distance_to(quads, at, sky_directions(at.shape))),
            900,
        )
        self.assert_near(fog[..., 0], expected, 0.06)

        reach = distance_to(quads, EYE, pixel_rays())
        points, is_floor = EYE + pixel_rays() * reach[..., None], reach == distance_to(
            [FLOOR], EYE, pixel_rays()
        )
        points = points[is_floor]
        directions = sky_directions((900, *points.shape))
        seen = (np.isinf(distance_to(quads, points, directions)) * directions[..., 1]).sum(
            0
        ) / directions[..., 1].sum(0)
        self.assertLess(seen.min(), 0.3)
        self.assert_near((shaded / plain)[is_floor, 0], 0.2 + 0.8 * seen, 0.07)

    def test_a_moving_roof_takes_its_shade_along(self):
        scene = scene_of([FLOOR, BACK])
        roof = scene.quad((-9, 2.5, 3), (18, 0, 0), (0, 0, -18), scene.material())
        scene.animation((roof, "translation", [0, 2], [(40, 0, 0), (-40, 0, 0)]))
        self.render(
            scene,
            "--frames",
            2,
            "--fps",
            1,
            "-o",
            "f%d.exr",
            image_samples=8,
            sky_color=1,
            sky_shadows=0.8,
            fog_color=1,
            fog_albedo=0,
        )
        away, over = (read_image(self.folder / f"f{k}.exr", "clear")[-6:].mean() for k in (0, 1))
        self.assertLess(over, 0.4 * away)

    def test_a_volume_has_the_shadows_that_a_layer_has(self):
        scene = scene_of(
            [
                FLOOR,
                BACK,
                ((-6, 4, -3), (9, 0, 0), (0, 0, -10)),
                ((-1, 0, -8), (2, 0, 0), (0, 4, 0)),
            ]
        )
        scene.quad(
            (3, 4, -3), (6, 0, 0), (0, 0, -10), scene.material((1, 1, 1, 0.6), alphaMode="BLEND")
        )
        scene.light("point", (0, 2, -10), intensity=30, color=(1, 0, 0))
        # The lamp is red, the sun green, and the fog's own colour blue.
        light = dict(
            lamps_shadows="on", sky_shadows=1, sun_direction=(0.3, 1, 0.1), sun_irradiance=(0, 1, 0)
        )
        layer = self.render(scene, fog_color=(0, 0, 1), **light)[1]
        volume = self.render(
            scene,
            fog_model="off",
            volume_center=(0, 0, 0),
            volume_size=(70, 70, 70),
            volume_model="constant",
            volume_density=DENSITY,
            volume_color=(0, 0, 1),
            volume_albedo=1,
            volume_anisotropy=0,
            volume_dimming=0,
            **light,
        )[1]
        for channel in range(3):
            self.assert_near(volume[..., channel], layer[..., channel], 0.07)

    def test_glass_tints_only_what_lies_behind_it(self):
        sun, red = unit((0.3, 1, 0.1)), np.array([0.9, 0.2, 0.1])
        panes = [
            ((-4, 3, -4), (4, 0, 0), (0, 0, -8)),
            ((1, 3, -4), (3, 0, 0), (0, 0, -8)),
            ((-30, -1, 30), (60, 0, 0), (0, 0, -60)),
        ]
        scene = scene_of([FLOOR, BACK])
        glass = scene.extension("KHR_materials_transmission", transmissionFactor=1)
        scene.quad(*panes[0], scene.material(red, extensions=glass))
        scene.quad(*panes[1], scene.material((1, 1, 1, 0.6), alphaMode="BLEND"))
        scene.quad(*panes[2], scene.material((0, 0, 1), extensions=glass))  # under the floor
        (shaded, fog), (plain, _) = (
            self.render(scene, sun_direction=sun, sun_irradiance=1, sun_shadows=on)
            for on in ("on", "off")
        )
        points = EYE + pixel_rays() * distance_to([FLOOR, BACK], EYE, pixel_rays())[..., None]
        for channel in range(3):

            def passed(at):
                return np.prod(
                    [
                        np.where(np.isinf(distance_to([pane], at, sun)), 1, share)
                        for pane, share in zip(panes, (0.96 * red[channel], 0.4))
                    ],
                    axis=0,
                )

            self.assert_near(shaded[..., channel], plain[..., channel] * passed(points), 0.01)
            self.assert_near(fog[..., channel], gathered([FLOOR, BACK], passed) / (4 * np.pi), 0.01)

    def test_panes_each_pass_their_share_of_a_lamp(self):
        """Both as meshes of their own and as copies of one."""
        lamp = dict(lamp_position=(0, 12, -6), lamp_intensity=100, fog_model="off")
        bare, _ = self.render(scene_of([FLOOR]), **lamp)
        for alpha, are_copies in (0.5, False), (0.3, True):
            scene = scene_of([FLOOR])
            sheer = scene.material((1, 1, 1, alpha), alphaMode="BLEND")
            meshes = [scene.quad_mesh((-9, 8, 3), (18, 0, 0), (0, 0, -18), sheer) for _ in range(3)]
            for k in range(3):
                scene.node(mesh=meshes[0 if are_copies else k], translation=(0, 0.7 * k, 0))
            under, _ = self.render(scene, **lamp)
            passed = under[18:].sum() / bare[18:].sum()
            self.assertAlmostEqual(passed, (1 - alpha) ** 3, delta=0.025)

    def test_a_lone_volume_has_shafts_among_unlit_things(self):
        scene = Gltf()
        scene.quad((-30, 9, 30), (60, 0, 0), (0, 0, -60), scene.material((0, 0, 0), unlit=True))
        light = dict(sun_direction=(0, 1, 0), sun_irradiance=1, fog_model="off", volume_color=0,
                     volume_center=(0, 2, -10), volume_size=(8, 4, 8), volume_albedo=1)
        shaded, lit = (self.render(scene, sun_shadows=on, **light)[1] for on in ("on", "off"))
        self.assertLess(shaded.sum(), 0.01 * lit.sum())

    def test_a_sky_dome_lets_the_sun_in_and_a_glowing_room_does_not(self):
        def enclosed(low, high, **look):
            scene = scene_of([FLOOR])
            paint = scene.material(**look)
            for k, (corner, u, v) in enumerate(box(np.array(low), high)):
                scene.quad(corner, *((v, u) if k % 2 else (u, v)), paint)  # facing in
            return scene

        def floor_light(scene):
            return self.render(scene, sun_direction=(0.3, 1, 0.2), sun_irradiance=1)[0][20:].mean()

        open_air = floor_light(scene_of([FLOOR]))
        far = (-500, -500, -500), (500, 500, 500)
        for share, scene in (
            (1, enclosed(*far, unlit=True)),
            (1, enclosed(*far, color=(0, 0, 0), emissiveFactor=(1, 1, 1), doubleSided=True)),
            (0, enclosed(*far)),
            (0, enclosed((-30, -0.01, -30), (30, 20, 30), unlit=True)),
        ):
            self.assertAlmostEqual(floor_light(scene) / open_air, share, delta=0.01)

    def test_no_sun_leaks_into_a_room_on_wide_land(self):
        scene = scene_of(
            [((-9e3, 0, 9e3), (18e3, 0, 0), (0, 0, -18e3)), *box((-2, -1, -6), (2, 3, 2))]
        )
        fog = self.render(
            scene, sun_direction=(0.5, 0.6, -0.6), sun_irradiance=1, camera_target=(0, 2, -900)
        )[1]
        self.assertLess(fog.mean(), 0.005 * DENSITY * 3 / (4 * np.pi))

    def test_a_beam_by_a_far_wall_keeps_its_light(self):
        roof = [((-40, 6, -59.2), (80, 0, 0), (0, 0, -2)), ((-40, 6, 9), (80, 0, 0), (0, 0, -67.9))]
        scene = scene_of([((-40, 0, -60), (80, 0, 0), (0, 6, 0)), *roof])
        fog = self.render(
            scene,
            sun_direction=(0.1, 1, 0),
            sun_irradiance=1,
            camera_target=(0.3, 2, -60),
            camera_fov=2,
            fog_density=0.005,
        )[1]
        self.assertAlmostEqual(
            fog.mean() / (0.3 * 0.005 * np.exp(-0.005 * 59) / (4 * np.pi)), 1, delta=0.15
        )
