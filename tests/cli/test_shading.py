"""Surface shading, against the formulas of the glTF specification worked out here."""
import numpy as np

from gltf import LINEAR, TRILINEAR, Gltf, unit
from harness import Case, read_image, write_image

SIZE = 33
MIDDLE = SIZE // 2, SIZE // 2


def srgb_to_linear(encoded):
    encoded = np.asarray(encoded, float)
    return np.where(encoded <= .04045, encoded / 12.92, ((encoded + .055) / 1.055) ** 2.4)


def gltf_reflection(base, metallic, roughness, n, v, l):
    """Appendix B's BRDF, times the cosine."""
    base, h, a2 = np.array(base, float), unit(v + l), roughness ** 4
    d = a2 / (np.pi * ((n @ h) ** 2 * (a2 - 1) + 1) ** 2)
    visibility = .5 / sum((n @ p) * np.sqrt(a2 + (1 - a2) * (n @ q) ** 2) for p, q in ((l, v), (v, l)))
    weight = (1 - v @ h) ** 5
    fresnel = .04 + .96 * weight
    dielectric = (1 - fresnel) * base / np.pi + fresnel * d * visibility
    metal = (base + (1 - base) * weight) * d * visibility
    return ((1 - metallic) * dielectric + metallic * metal) * (n @ l)


def wall(scene, material=None, z=-5, half=9, **attributes):
    mesh = scene.quad_mesh((-half, -half, z), (2 * half, 0, 0), (0, 2 * half, 0), material, **attributes)
    return scene.node(mesh=mesh)


class Shading(Case):
    def render(self, scene, *words, output="out.exr", read=True, **changes):
        """Looks along -Z under a black sky, with no sun and no fog. `sun_direction` is sun.direction."""
        settings = dict(camera_eye=(0, 0, 0), camera_target=(0, 0, -1), image_size=f"{SIZE}x{SIZE}",
                        image_samples=1, sky_color=(0, 0, 0), sun_irradiance=(0, 0, 0), fog_model="off")
        (self.folder / "empty.ini").write_text("[fog]\n")
        flags = [word for key, value in (settings | changes).items() if value is not None for word in (
            "--set", f"{key.replace('_', '.', 1)}={','.join(map(str, np.atleast_1d(value)))}")]
        self.brume("render", scene.write(self.folder / "scene.glb"), "--preset", "empty.ini", *flags,
                   "--validate", "-o", output, *words)
        return read_image(self.folder / output) if read else None

    def sunlit(self, scene, direction, **changes):
        return self.render(scene, sun_direction=direction, sun_irradiance=(1, 1, 1), **changes)

    def assert_close(self, got, expected, tolerance=.015):
        np.testing.assert_allclose(got, np.broadcast_to(expected, np.shape(got)), tolerance, 1e-3)

    def test_the_brdf_is_that_of_the_specification(self):
        scene, base, sun = Gltf(), (.8, .5, .2), unit((.4, .3, 1))
        finishes = [(0, 1), (0, .4), (1, .5), (.5, .7)]
        for i, (metallic, roughness) in enumerate(finishes):
            scene.quad((i - 2, -2, -5), (1, 0, 0), (0, 4, 0), scene.material(base, metallic, roughness))
        image, z = self.sunlit(scene, sun, camera_ortho_height=4), np.array([0, 0, 1.])
        for i, finish in enumerate(finishes):
            self.assert_close(image[16, 4 + 8 * i], gltf_reflection(base, *finish, z, z, sun))

    def test_normal_maps_with_and_without_tangents_and_from_behind(self):
        sun, z = unit((.5, .6, 1)), np.array([0, 0, 1.])
        stored = np.array([170, 190, 230])
        bump = unit(stored / 127.5 - 1)
        for name, attributes, scale, normal in [
                ("derived", {}, (1, 1, 1), bump),
                ("given", {"TANGENT": [(1, 0, 0, 1)] * 4}, (1, 1, 1), bump),
                ("flat", {"NORMAL": None}, (1, 1, 1), bump),
                ("mirrored", {"TANGENT": [(1, 0, 0, 1)] * 4}, (-1, 1, 1), bump * (-1, 1, 1)),
                ("mirrored, derived", {}, (-1, 1, 1), bump * (-1, 1, 1)),
                ("from behind", {}, (1, 1, -1), bump * (-1, -1, 1))]:
            with self.subTest(name):
                scene = Gltf()
                material = scene.material(normalTexture=scene.texture([[stored]]), doubleSided=True)
                node = wall(scene, material, z=-5 * scale[2], **attributes)
                scene.doc["nodes"][node]["scale"] = scale
                self.assert_close(self.sunlit(scene, sun)[MIDDLE], gltf_reflection((1, 1, 1), 0, 1, normal, z, sun))

    def test_colour_textures_are_srgb_and_data_textures_are_not(self):
        scene, z = Gltf(), np.array([0, 0, 1.])
        image = scene.texture([[(60, 128, 200)]])
        wall(scene, scene.material(metallic=1, texture=image, metallic_roughness=image,
                                   emissiveTexture=image, emissiveFactor=(1, 1, 0)))
        color = srgb_to_linear(np.array([60, 128, 200]) / 255)
        self.assert_close(self.sunlit(scene, z)[MIDDLE],
                          gltf_reflection(color, 200 / 255, 128 / 255, z, z, z) + color * (1, 1, 0))

    def test_far_textures_average_as_light(self):
        scene = Gltf()
        checks = np.repeat(255 * (np.indices((256, 256)).sum(0) % 2)[..., None], 3, 2)
        texture = scene.texture(checks, magFilter=LINEAR, minFilter=9987)
        wall(scene, scene.material(texture=texture, unlit=True), half=3)
        self.assert_close(self.render(scene), .5)

    def test_a_white_surface_vanishes_under_an_even_sky_and_occlusion_dims_it(self):
        scene = Gltf()
        for i, material in enumerate([{}, {"metallic": 1, "roughness": .8}, {"roughness": .2},
                                      {"occlusionTexture": scene.texture([[(51, 0, 0)]])}]):
            scene.quad((i - 2, -2, -5), (1, 0, 0), (0, 4, 0), scene.material(**material))
        image = self.render(scene, sky_color=(.2, .4, .8), camera_ortho_height=4)
        self.assert_close(image[16, 4::8], np.outer([1, 1, 1, .2], [.2, .4, .8]))

    def test_a_panorama_is_the_background_and_the_light(self):
        # Radiance 1 + x, whose cosine-weighted mean about a normal is 1 + 2x/3.
        polar, turn = np.meshgrid((np.arange(64) + .5) / 64 * np.pi, (np.arange(128) - 63.5) / 64 * np.pi,
                                  indexing="ij")
        write_image(self.folder / "sky.exr", np.repeat(1 + (np.sin(polar) * np.sin(turn))[..., None], 3, 2))
        scene = Gltf()
        scene.quad((-1, -1, -4), (2, 0, -2), (0, 2, 0), scene.material())
        image = self.render(scene, sky_color=None, sky_image="sky.exr", camera_fov=90)
        self.assert_close(image[16, 0], 1 + unit((-32 / 33, 0, -1))[0], .02)
        self.assert_close(image[MIDDLE], 1 + 2 / 3 * np.sqrt(.5), .02)

    def test_point_and_spot_lights(self):
        z = np.array([0, 0, 1.])
        for kind, fields, aside in ("point", {}, True), ("spot", {"spot": {"outerConeAngle": .3}}, False):
            scene = Gltf()
            wall(scene, scene.material())
            scene.light(kind, (0, 0, -3), intensity=8, color=(1, .5, .25), **fields)
            image = self.render(scene, camera_ortho_height=SIZE / 8)
            light = np.array([8, 4, 2])
            self.assert_close(image[MIDDLE], gltf_reflection((1, 1, 1), 0, 1, z, z, z) * light / 4)
            self.assert_close(image[16, 32], aside * light / 8 *
                              gltf_reflection((1, 1, 1), 0, 1, z, z, unit((-1, 0, 1))))

    def test_shadows_are_sharp_close_by_and_present_far_away(self):
        scene = Gltf()
        grey = scene.material()
        scene.quad((-1000, 0, 1000), (2000, 0, 0), (0, 0, -2000), grey)
        scene.quad((0, 3, 0), (2, 0, 0), (0, 0, -6), grey)
        scene.quad((-400, 150, -200), (400, 0, 0), (0, 0, -700), grey)
        image = self.sunlit(scene, (0, 1, .001), camera_eye=(0, 2, 0), camera_target=(0, 0, -3),
                            camera_fov=90, image_size="64x360")[..., 0]
        self.assertGreater(image[180, :28].min(), .28)
        self.assertEqual(image[180, 36:].max(), 0)
        image = self.sunlit(scene, (0, 1, .001), camera_eye=(0, 100, 0), camera_target=(0, 0, -500),
                            camera_fov=10)[..., 0]
        self.assertEqual(image[16, :15].max(), 0)
        self.assertGreater(image[16, 18:].min(), .2)

    def test_a_moving_shadow_leaves_no_trail(self):
        scene = Gltf()
        grey = scene.material()
        wall(scene, grey, z=-9)
        scene.quad((-4, 3, -5), (8, 0, 0), (0, 1, 0), grey)
        card = scene.quad((-4, 1, -5), (2, 0, 0), (0, 1, 0), grey)
        scene.animation((card, "translation", [0, 4], [(0, 0, 0), (8, 0, 0)]))
        self.render(scene, "--frames", 4, "--fps", 1, output="f%d.exr", read=False, sun_direction=(0, 1, 1),
                    sun_irradiance=(1, 1, 1), camera_ortho_height=SIZE / 4)
        for frame in range(4):
            lit = read_image(self.folder / f"f{frame}.exr")[:, 4::8, 0] > .1
            self.assertEqual(list(lit[26]), [column != frame for column in range(4)])
            self.assertFalse(lit[18].any())

    def test_a_grazing_sun_leaves_no_acne(self):
        scene = Gltf()
        scene.quad((-50, 0, 50), (100, 0, 0), (0, 0, -100), scene.material())
        view = dict(camera_eye=(0, 2, 0), camera_target=(1, 0, -3), image_size="128x96")
        self.assert_close(self.sunlit(scene, (1, .08, .3), **view),
                          self.sunlit(scene, (1, .08, .3), sun_shadows="off", **view))

    def test_masks_cut_the_surface_and_its_shadow_and_backs_are_culled(self):
        scene = Gltf()
        wall(scene, scene.material(), z=-9, half=20)
        half_gone = scene.texture([[(0, 0, 0, 255), (0, 0, 0, 100)]])
        wall(scene, scene.material(texture=half_gone, alphaMode="MASK", unlit=True), half=2)
        scene.quad((9, 3, -.1), (-18, 0, 0), (0, 2, 0), scene.material((0, 1, 0), unlit=True))
        image = self.sunlit(scene, (0, 1, 1), camera_ortho_height=11)
        lit = image[16, 31]
        self.assertGreater(lit.min(), .2)
        self.assert_close(image[[16, 16, 24, 24, 4], [13, 19, 13, 19, 16]], np.outer([0, 1, 0, 1, 1], lit))

    def test_blended_surfaces_are_sorted_and_fogged_where_they_are(self):
        scene = Gltf()
        panes = [(-5, (1, 0, 0)), (-40, (0, 0, 1)), (-20, (0, 1, 0))]
        for z, color in panes:
            wall(scene, scene.material((*color, .5), alphaMode="BLEND", unlit=True), z=z)
        wall(scene, scene.material((1, 1, 1), unlit=True), z=-100)

        def fogged(color, z):
            return np.array(color) * np.exp(.02 * z) + .3 * -np.expm1(.02 * z)

        expected = fogged((1, 1, 1), -100)
        for z, color in sorted(panes):
            expected = (expected + fogged(color, z)) / 2
        image = self.render(scene, fog_model="uniform", fog_density=.02, fog_color=(.3, .3, .3))
        self.assert_close(image[MIDDLE], expected, .002)

    def test_glass_tints_what_is_behind_it_but_not_the_fog_in_front(self):
        scene, tint = Gltf(), np.array([1, .5, .1])
        glass = scene.extension("KHR_materials_transmission", transmissionFactor=1)
        wall(scene, scene.material(tint, roughness=0, extensions=glass), z=-10)
        wall(scene, scene.material(unlit=True), z=-10.01)
        image = self.render(scene, fog_model="uniform", fog_density=.05, fog_color=(0, 0, .5))
        fog = np.array([0, 0, .5])
        self.assert_close(image[MIDDLE], (.96 * tint + .04 * fog) * np.exp(-.5) - fog * np.expm1(-.5))

    def test_metal_of_a_pure_colour_gives_no_negative_light(self):
        scene = Gltf()
        for i, roughness in enumerate((1, .9, .5, 0)):
            scene.quad((i - 2, -2, -5), (1, 0, 0), (0, 4, 0), scene.material((.8, 0, 0), 1, roughness))
        image = self.render(scene, camera_ortho_height=4, sky_color=(1, 1, 1))
        self.assertGreaterEqual(image.min(), 0)
        self.assertGreater(image[..., 0].min(), .5)

    def test_a_two_sided_solid_shows_its_backs_wherever_they_can_be_seen(self):
        # A tetrahedron, with a red face toward +Z and three green ones behind that.
        corners = np.array([(-2, -2, 1), (2, -2, 1), (0, 2, 1), (0, 0, -2)])
        faces = np.array([(0, 1, 2), (1, 0, 3), (2, 1, 3), (0, 2, 3)])
        red, green = (1, 0, 0), (0, 1, 0)
        for name, kept, distance, mirror, height, expected in [
                ("from outside", faces, 5, 1, None, red),
                ("mirrored", faces, 5, -1, None, red),
                ("inside out", faces[:, ::-1], 5, 1, None, red),
                ("open", faces[1:], 5, 1, None, green),
                ("from inside", faces, 0, 1, None, green),
                ("cut by the camera's plane", faces, .5, 1, 9, green)]:
            with self.subTest(name):
                scene = Gltf()
                colors = [red if 3 not in face else green for face in kept for _ in face]
                material = scene.material(unlit=True, doubleSided=True)
                mesh = scene.mesh(corners[kept.ravel()], material=material, COLOR_0=colors)
                scene.node(mesh=mesh, translation=(0, 0, -distance), scale=(mirror, 1, 1))
                self.assert_close(self.render(scene, camera_ortho_height=height)[MIDDLE], expected)

    def test_a_large_picture_gives_each_pixel_its_cover(self):
        # One unit is one pixel. The edge climbs 1 in 7.3, and a line runs above it.
        view = dict(image_size="640x360", image_samples=16, camera_ortho_height=360)
        fine = (np.arange(640 * 64) + .5) / 64 - 320
        cover = np.clip(fine / 7.3 - (179 - np.arange(360))[:, None], 0, 1).reshape(360, 640, 64).mean(2)
        scene = Gltf()
        white = scene.material(unlit=True)
        scene.quad((-730, -600, -5), (1460, 200, 0), (0, 500, 0), white)
        error = self.render(scene, "--aovs", **view)[..., 0] - cover
        on_edge = error[(cover > 0) & (cover < 1)]
        self.assertLess(abs(error).max(), .12)
        self.assertLess(on_edge.std(), .04)
        self.assertLess(abs(on_edge.mean()), .01)
        position = read_image(self.folder / "out.exr", "position", "XYZ")
        self.assert_close(position[300, 100], (-219.5, -120.5, -5), 1e-5)

        scene.node(mesh=scene.mesh([(-400, 100, -5), (400, 110, -5)], material=white, mode=1))
        self.assert_close(self.render(scene, **view)[:120, :, 0].sum(0), 1, .1)

    def test_a_lopsided_sky_gives_no_negative_light(self):
        scene = Gltf()
        scene.quad((-9, 1, 9), (0, 0, -18), (18, 0, 0), scene.material())
        image = self.render(scene, camera_target=(0, 1, -.1), sky_color=None, sky_zenith=(9, 9, 9),
                            sky_horizon=(0, 0, 0), sky_ground=(0, 0, 0))
        self.assertGreaterEqual(image.min(), 0)

    def leaves(self, scene, cover, solid=255, clear=0, **material):
        """Orange leaves on a clear blue, with their true cover."""
        mask = np.kron(np.random.default_rng(1).random((64, 64)) < cover, np.ones((4, 4), bool))
        pixels = np.where(mask[..., None], (255, 188, 0, solid), (0, 0, 255, clear))
        texture = scene.texture(pixels, magFilter=LINEAR, minFilter=TRILINEAR)
        return scene.material(texture=texture, unlit=True, **{"alphaMode": "MASK"} | material), mask.mean()

    def test_leaves_keep_their_cover_and_colour_at_any_distance(self):
        for cover, repeats, samples, material in [
                (.35, 1, 1, {}), (.64, 1, 8, {}), (.1, 40, 4, {}),
                (.35, 2, 4, dict(solid=100, clear=60, alphaCutoff=.3)),
                (.64, 2, 4, dict(clear=200, color=(1, 1, 1, .6))),
                (.35, 2, 1, dict(alphaMode="BLEND"))]:
            with self.subTest((cover, repeats, samples, material)):
                scene = Gltf()
                leaves, cover = self.leaves(scene, cover, **material)
                wall(scene, leaves, half=1, TEXCOORD_0=np.array([(0, 1), (1, 1), (1, 0), (0, 0)]) * repeats)
                image = self.render(scene, camera_ortho_height=2, image_samples=samples)
                red, green, blue = image.mean((0, 1))
                self.assertAlmostEqual(red, cover, delta=.04)
                np.testing.assert_allclose((green / red, blue / red), (.5, 0), atol=.02)

    def test_far_leaves_behind_one_another_add_their_cover(self):
        scene = Gltf()
        leaves, cover = self.leaves(scene, .35)
        for z in range(6):
            wall(scene, leaves, z=-5 - z, half=1 + z / 7)
        image = self.render(scene, camera_ortho_height=2, image_samples=32)
        self.assertAlmostEqual(image[..., 0].mean(), 1 - (1 - cover) ** 6, delta=.05)

    def glowing(self, scene, color, strength, **more):
        return scene.material((0, 0, 0), emissiveFactor=color, **more, extensions=scene.extension(
            "KHR_materials_emissive_strength", emissiveStrength=strength))

    def test_a_picture_is_the_same_in_any_unit_of_light(self):
        def picture(stops, sky):
            unit_of_light = 2. ** -stops
            scene = Gltf()
            scene.quad((-4, -1, 0), (8, 0, 0), (0, 0, -8), scene.material((.8, .6, .4), roughness=.5))
            scene.quad((-2, -1, -5), (1, 0, 0), (0, 2, 0), self.glowing(scene, (1, .5, .1), unit_of_light))
            scene.quad((1, -1, -5), (1, 0, 0), (0, 2, 0), scene.material((0, 1, 0, .5), alphaMode="BLEND"))
            scene.light("point", (0, 0, -4), intensity=.5 * unit_of_light)
            scene.light("directional", direction=(1, -1, 1), intensity=unit_of_light)
            scene.light("directional", direction=(-1, -1, -1), intensity=.5 * unit_of_light)
            write_image(self.folder / "sky.exr", np.full((4, 8, 3), .2 * unit_of_light))
            sky = dict(sky_color=None, sky_image="sky.exr") if sky == "image" else dict(sky_color=.2 * unit_of_light)
            return self.render(scene, output="out.png", image_exposure=stops, image_samples=2, sun_irradiance=None,
                               sun_shadows="off", fog_model="constant", fog_density=.2, fog_albedo=.5,
                               fog_color=.1 * unit_of_light, **sky)

        expected = picture(0, "color")
        self.assertTrue(.3 < expected.mean() < .7)
        for stops, sky in (-29, "color"), (-17, "image"), (23, "image"), (38, "color"):
            np.testing.assert_allclose(picture(stops, sky), expected, atol=2.1 / 255, err_msg=f"{stops} stops")

    def test_bright_light_is_not_clipped_before_the_fog(self):
        color, fog = np.array([.8, .4, .1]), dict(fog_model="uniform", fog_color=0, fog_density=np.log(1e7) / 5)
        lamp, paint = Gltf(), Gltf()
        wall(lamp, self.glowing(lamp, color, 1e7))
        wall(paint, paint.material(unlit=True), z=5)
        for scene, sky in (lamp, 0), (paint, 1e7 * color):
            image = self.render(scene, output="out.png", image_tonemap="none", image_dither="off", sky_color=sky,
                                sky_distance=5, **fog)
            self.assert_close(srgb_to_linear(image[MIDDLE]), color, .02)

    def test_an_exr_keeps_any_emission_whatever_the_exposure(self):
        for strength in 1e-9, 1e9:
            scene = Gltf()
            wall(scene, self.glowing(scene, (1, .5, .1), strength))
            image = self.render(scene, "--aovs", image_exposure=9, image_samples=2)
            for layer in image, read_image(self.folder / "out.exr", "clear"):
                np.testing.assert_allclose(layer[MIDDLE] / strength, (1, .5, .1), 1e-5)

    def test_the_brightest_directional_light_is_the_sun_and_the_others_fill(self):
        scene, z = Gltf(), np.array([0, 0, 1.])
        wall(scene, scene.material())
        lights = [(unit((1, 0, 1)), .5), (unit((0, 1, 1)), 2), (unit((-1, 0, 2)), .25)]
        for toward, lux in lights:
            scene.light("directional", direction=-toward, intensity=lux)
        expected = sum(gltf_reflection((1, 1, 1), 0, 1, z, z, toward) * lux for toward, lux in lights)
        self.assert_close(self.render(scene, sun_irradiance=None)[MIDDLE], expected)
        self.assert_close(self.render(scene, sun_irradiance=1)[MIDDLE], expected / 2)
        self.assert_close(self.sunlit(scene, z)[MIDDLE], gltf_reflection((1, 1, 1), 0, 1, z, z, z))
        # Isotropic fog of optical depth 1, which dims no light, scatters (1 - 1/e) / 4 pi of the sun's.
        self.render(scene, "--aovs", sun_irradiance=None, sun_shadows="off", fog_model="uniform", fog_density=.2,
                    fog_color=0, fog_albedo=1)
        self.assert_close(read_image(self.folder / "out.exr", "inscatter")[MIDDLE], 2 * -np.expm1(-1) / (4 * np.pi))
        done = self.brume("render", "scene.glb", "--size", "8x8", "--set", "sun.shadows=off", "-o", "out.png")
        self.assertEqual(done.stderr.count("3 directional lights"), 1, done.stderr)

    def test_tone_maps(self):
        scene = Gltf()
        wall(scene, scene.material((.5, .25, .125), unlit=True))
        color = np.array([.5, .25, .125])

        def neutral(light):
            light = light - .04
            peak = light.max()
            rolled = 1 - .24 ** 2 / (peak + .24 - .76)
            grey = 1 - 1 / (.15 * (peak - rolled) + 1)
            return light if peak < .76 else light * rolled / peak * (1 - grey) + rolled * grey

        def filmic(light):
            x = .6 * light
            return x * (2.51 * x + .03) / (x * (2.43 * x + .59) + .14)

        for name, curve, stops in (("none", np.array, 1), ("neutral", neutral, 0), ("neutral", neutral, 3),
                                   ("filmic", filmic, 1), ("soft", np.array, 0)):
            image = self.render(scene, output="out.png", image_tonemap=name, image_exposure=stops)
            self.assert_close(srgb_to_linear(image.mean((0, 1))), curve(color * 2 ** stops), .004)

    def test_samples_cover_an_edge_in_proportion_and_positions_stay_central(self):
        scene = Gltf()
        scene.quad((-20, -20, -5), (20.25, 0, 0), (0, 40, 0), scene.material(unlit=True))
        image = self.render(scene, "--aovs", camera_ortho_height=SIZE, image_samples=8)
        self.assert_close(image[16, 15:18, 0], [1, .75, 0])
        self.assert_close(read_image(self.folder / "out.exr", "position", "XYZ")[3, 16], [0, 13, -5], 1e-5)
        self.assert_close(read_image(self.folder / "out.exr", channels="Z")[3, 16:18, 0], [5, 1e10])

    def test_scenes_from_a_millimetre_to_a_thousand_kilometres_look_alike(self):
        images = []
        for size in 1, 1e-3, 1e6:
            scene = Gltf()
            floor = scene.quad_mesh((-.5, 0, .5), (1, 0, 0), (0, 0, -1), scene.material(), NORMAL=None)
            scene.node(mesh=floor, scale=[size] * 3)
            scene.node(mesh=floor, scale=[size / 3] * 3, translation=(0, size / 4, 0))
            images.append(self.sunlit(scene, (1, 2, 0), camera_eye=None, camera_target=None, image_samples=4))
        self.assertGreater(images[0].std(), .05)
        for image in images[1:]:
            self.assertLess(np.abs(image - images[0]).mean(), 1e-3)

    def test_inner_images_the_plane_and_the_split_screen(self):
        scene = Gltf()
        wall(scene, scene.material((.2, .4, .6)))
        fog = dict(fog_model="uniform", fog_density=.1, fog_color=(1, 0, 0), camera_ortho_height=8)
        kept = np.exp(-.5)
        for show, expected in [("base-color", (.2, .4, .6)), ("normal", srgb_to_linear((.5, .5, 1))),
                               ("transmittance", kept), ("inscatter", (1 - kept, 0, 0))]:
            self.assert_close(self.render(scene, image_show=show, **fog), expected)
        split = self.render(scene, "--compare", **fog)
        self.assert_close(split[:, :16, 0], 1 - kept)
        self.assert_close(split[:, 17:, 0], 0)
        unlit = Gltf()
        wall(unlit, unlit.material((.2, .4, .6), unlit=True))
        self.assert_close(self.render(unlit, image_show="normal"), srgb_to_linear((.5, .5, 1)))
        shore = self.render(scene, fog_show_plane="on", fog_height=0, **fog) - self.render(scene, **fog)
        self.assertEqual(np.abs(shore).sum((1, 2)).argmax(), 16)
        self.assertGreater(np.abs(shore[16]).mean(), .1)
