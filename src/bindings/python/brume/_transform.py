"""Fog as a step of a training pipeline."""
from __future__ import annotations

import inspect
import math
import multiprocessing
import os
import sys
from dataclasses import dataclass
from typing import Any, Collection, Mapping

import numpy as np

from ._apply import apply, batch_items
from ._arrays import AnyArray, is_pil, stack, to_numpy
from ._library import describe_key

# The arguments of `apply` that belong to a sample.
OWN = "camera", "sky_mask", "bad_mask"


@dataclass
class Choice:
    options: list[Any]

    def draw(self, random: np.random.Generator) -> Any:
        return self.options[random.integers(len(self.options))]

    def blank(self) -> Any:
        return ""


@dataclass
class Range:
    ends: AnyArray  # the low one and the high one, which may be vectors
    is_integer: bool
    is_log: bool

    def draw(self, random: np.random.Generator) -> Any:
        low, high = self.ends
        if self.is_integer and not self.is_log:
            return int(random.integers(low, high, endpoint=True))
        share = random.random()
        value = low * (high / low) ** share if self.is_log else low + (high - low) * share
        return round(value) if self.is_integer else value if value.ndim else float(value)

    def blank(self) -> Any:
        low = self.ends[0]
        return -1 if self.is_integer else np.full_like(low, math.nan) if low.ndim else math.nan


def _spread(name: str, key: str, value: Any, is_log: bool) -> Choice | Range | None:
    """None for a value that is fixed."""
    count, is_integer = describe_key(key, name)
    if value is None or isinstance(value, (str, os.PathLike)):
        return None
    if count == 0:
        return Choice(list(value)) if isinstance(value, (list, tuple)) and value else None
    ends = to_numpy(value, name).astype(float)
    if ends.size == 1 or ends.shape == (count,):
        return None
    if ends.shape not in ((2,), (2, count)) or not np.isfinite(ends).all():
        raise ValueError(f"{name}: takes a value or a range (low, high), not {value!r}")
    if (ends.ndim == 1 and ends[0] > ends[1]) or (is_log and not (ends > 0).all()):
        raise ValueError(f"{name}: its range must rise, and lie above 0 for `log`: {value!r}")
    return Range(ends, is_integer, is_log)


class RandomFog:
    """Fogs an image with the probability `p`, and says what it drew.

    The keywords are those of `apply`. A key of the fog or of `settings` may be a range such as
    `visibility=(50, 500)`, or for text a list of choices. Ranges are drawn evenly, or evenly in
    the logarithm for the names in `log`.

        image, depth, drawn = fog(image, depth)           # or as one tuple; more items pass through
        sample = fog({"image": image, "depth": depth})    # or as keywords; adds sample["fog"]
    """

    def __init__(self, p: float = 0.5, seed: int | None = None, *, log: Collection[str] = (),
                 depth_key: str = "depth", **keywords: Any) -> None:
        if not 0 <= p <= 1:
            raise ValueError(f"p: takes a number from 0 to 1, not {p!r}")
        self.p, self.seed, self.depth_key = p, seed, depth_key
        self._settings = dict(keywords.pop("settings", None) or {})
        self._keywords = keywords
        flags = inspect.signature(apply).parameters
        values = {**{name: value for name, value in keywords.items() if name not in flags},
                  **self._settings}
        log = [log] if isinstance(log, str) else log
        self._spreads = {
            name: spread for name, value in values.items()
            if (spread := _spread(name, name if name in self._settings else f"fog.{name}", value,
                                  name in log))}
        for name in log:
            if not isinstance(self._spreads.get(name), Range):
                raise ValueError(f"log: names {name!r}, which has no range")
        self._random = np.random.default_rng(seed)
        self._process = os.getpid()

    def _generator(self) -> np.random.Generator:
        """A worker starts with a copy of the parent's, and would repeat its siblings' draws."""
        if self._process != os.getpid():
            data = sys.modules.get("torch.utils.data")
            worker = data.get_worker_info() if data else None
            name = multiprocessing.current_process().name
            # PyTorch gives each worker of each epoch a seed, from its own generator.
            entropy = (None if self.seed is None else
                       [self.seed, worker.seed] if worker else [self.seed, *name.encode()])
            self._random, self._process = np.random.default_rng(entropy), os.getpid()
        return self._random

    def _fog_one(self, image: Any, depth: Any, own: dict[str, Any],
                 force: bool) -> tuple[Any, dict[str, Any]]:
        random = self._generator()
        # The same keys either way, so that a DataLoader can collate them.
        if random.random() >= self.p and not force:
            return image, {"applied": False,
                           **{name: spread.blank() for name, spread in self._spreads.items()}}
        drawn = {name: spread.draw(random) for name, spread in self._spreads.items()}
        keywords, settings = {**self._keywords, **own}, dict(self._settings)
        for name, value in drawn.items():
            (settings if name in settings else keywords)[name] = value
        fogged = apply(image, depth, settings=settings, **keywords)[0]
        if is_pil(image):
            fogged = sys.modules["PIL.Image"].fromarray(fogged)
        return fogged, {"applied": True, **drawn}

    def _fog(self, image: Any, depth: Any, own: dict[str, Any],
             force: bool) -> tuple[Any, dict[str, Any]]:
        """Each image of a batch gets its own draws."""
        if getattr(image, "ndim", 0) != 4 or len(image) == 0:
            return self._fog_one(image, depth, own, force)
        items = {name: batch_items(value, name, len(image), 0 if name == "camera" else 2)
                 for name, value in {"depth": depth, **own}.items()}
        images, draws = zip(*(
            self._fog_one(each, items["depth"][i], {name: items[name][i] for name in own}, force)
            for i, each in enumerate(image)))
        return stack(list(images)), {name: np.array([drawn[name] for drawn in draws])
                                     for name in draws[0]}

    def __call__(self, *inputs: Any, force_apply: bool = False, **sample: Any) -> Any:
        given = inputs[0] if len(inputs) == 1 else inputs or sample
        if unknown := sample.keys() - OWN if inputs else None:
            raise TypeError(f"{min(unknown)}: is not taken beside (image, depth) or a dict")
        if isinstance(given, Mapping):
            for key in "image", self.depth_key:
                if key not in given:
                    raise TypeError(f"{key}: is not in the sample, which has {list(given)}")
            own = {key: value for key, value in {**given, **sample}.items() if key in OWN}
            image, drawn = self._fog(given["image"], given[self.depth_key], own, force_apply)
            return {**given, "image": image, "fog": drawn}
        if not isinstance(given, (tuple, list)) or len(given) < 2:
            raise TypeError("depth: fog needs it; pass (image, depth), or a dict that has both")
        image, drawn = self._fog(given[0], given[1], sample, force_apply)
        return (image, *given[1:], drawn)

    def __repr__(self) -> str:
        given = {"p": self.p, "seed": self.seed, **self._keywords, **self._settings}
        return f"RandomFog({', '.join(f'{name}={value!r}' for name, value in given.items())})"

    # The rest is what albumentations asks of a step, in its versions 1 and 2.
    always_apply = False

    @property
    def available_keys(self) -> set[str]:
        return {"image", self.depth_key, *OWN}

    def add_targets(self, targets: Mapping[str, str]) -> None:
        """Only "image" is fogged, since another has no depth."""

    def to_dict_private(self) -> dict[str, Any]:
        return {"__class_fullname__": "brume.RandomFog", "p": self.p}

    _to_dict = to_dict_private
