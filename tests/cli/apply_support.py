"""What the tests of `brume apply` share, with the fog integrated numerically in numpy."""
import numpy as np

from harness import Case, read_image, write_image

COLOR = np.array([.6, .7, .9])
# Transmittance is exp(-distance / 100), whatever the camera: an output shows the depth that was read.
RULER = "[fog]\nmodel = uniform\ndensity = 0.01\ncolor = 0,0,0\n"
OFF = "[fog]\nmodel = off\n"


def decode(encoded):
    return np.where(encoded <= .04045, encoded / 12.92, ((encoded + .055) / 1.055) ** 2.4)


def encode(light):
    light = np.clip(light, 0, 1)
    return np.where(light <= .0031308, light * 12.92, 1.055 * light ** (1 / 2.4) - .055)


def unit(vector):
    return vector / np.linalg.norm(vector, axis=-1, keepdims=True)


def pinhole(shape, fov=50, intrinsics=None, forward=(0, 0, -1)):
    """Each pixel's ray, scaled to advance by 1 along the camera's axis."""
    focal = shape[0] / 2 / np.tan(np.radians(fov) / 2)
    fx, fy, cx, cy = intrinsics or (focal, focal, (shape[1] - 1) / 2, (shape[0] - 1) / 2)
    y, x = np.indices(shape)[..., None]
    forward = unit(np.array(forward, float))
    right = unit(np.cross(forward, (0, 1, 0)))
    return forward + right * (x - cx) / fx + np.cross(right, forward) * (cy - y) / fy


def density(model, x, d, s, falloff=1):
    inside = np.maximum(x, 0)
    return {"constant": d * (x > 0), "linear": s * inside, "uniform": d + 0 * x,
            "rational": d * (1 - (1 + s * inside / 2 / d) ** -2),
            "exponential": d * -np.expm1(-s * inside / d),
            "height": d * np.exp(np.minimum(x, 0) / falloff)}[model]


def march(clear, start, offsets, density_at, source=lambda heights: COLOR, steps=2000):
    """`density_at` and `source`, the light that the fog gives off, are functions of height."""
    heights = np.asarray(start)[..., 1:2] + offsets[..., 1:2] * (np.arange(steps) + .5) / steps
    depths = density_at(heights) * np.linalg.norm(offsets, axis=-1, keepdims=True) / steps
    weights = np.exp(depths - depths.cumsum(-1)) * -np.expm1(-depths)
    gathered = (weights[..., None] * source(heights[..., None])).sum(-2)
    return clear * np.exp(-depths.sum(-1, keepdims=True)) + gathered


class ApplyCase(Case):
    def setUp(self):
        super().setUp()
        self.random = np.random.default_rng(5)

    def place(self, name):
        path = self.folder / name
        path.parent.mkdir(parents=True, exist_ok=True)
        return path

    def image(self, name, pixels, kind="float", **options):
        return write_image(self.place(name), pixels, kind, **options)

    def array(self, name, values):
        np.save(self.place(name), values)

    def read(self, name, channels="RGB"):
        return read_image(self.folder / name, channels=channels)

    def apply(self, image, depth, output, *words, preset=None, **options):
        if preset is not None:
            self.place("case.ini").write_text(preset)
            words += "--preset", "case.ini"
        return self.brume("apply", image, "--depth", depth, "-o", output, "--validate", *words, **options)

    def assert_close(self, got, expected, tolerance):
        np.testing.assert_allclose(got, np.broadcast_to(expected, got.shape), rtol=0, atol=tolerance)

    def assert_distances(self, name, z, **camera):
        """For a white image under RULER."""
        reach = z * np.linalg.norm(pinhole(z.shape, **camera), axis=-1)
        np.testing.assert_allclose(self.read(name)[..., 0], np.exp(-reach / 100), atol=3e-6, err_msg=name)
