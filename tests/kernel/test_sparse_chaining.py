"""The compiled chainer of lists gives what the Python one does."""

import random

import pytest

from fca_dynamic.kernel import SparseChainer
from fca_dynamic.kernel.bits import unmonitored
from fca_dynamic.kernel.python import sparse_chaining

from ..samples import needs_compiled

pytestmark = needs_compiled


@pytest.mark.parametrize("width", [3, 9, 64, 65, 700])
@pytest.mark.parametrize("seed", range(5))
def test_twins(width, seed):
    chance = random.Random(seed)

    def some(*sizes):
        return tuple(chance.sample(range(width), chance.choice(sizes)))

    rules = [(some(1, 1, 2, 3), some(1, 1, 2)) for _ in range(width)] + [((), some(1))] * (seed % 2)
    asked = [(some(0, 1, 3), some(0, 1, 2)) for _ in range(30)]
    sources = sorted(chance.sample(range(width), 2 * width // 3))
    kept, labels = chance.getrandbits(width), tuple(map(str, range(width)))

    def answers(chainer):
        for known, wanted in asked:
            yield chainer.close(known * 2), chainer.close_to_labels(known, labels)
            yield chainer.implies(known, wanted), chainer.applied(known)
        yield chainer.leaders(sources, unmonitored)
        yield chainer.short_implications(sources, kept, unmonitored).tobytes()

    expected = list(answers(sparse_chaining.SparseChainer(width, rules)))
    assert list(answers(SparseChainer(width, rules))) == expected


def test_what_does_not_fit_is_refused():
    chainer = SparseChainer(3, [((0,), (1,))])
    for call in (
        lambda: SparseChainer(3, [((0,), (3,))]),
        lambda: SparseChainer(3, [((0,),)]),
        lambda: chainer.close([-1]),
        lambda: chainer.close(["a"]),
        lambda: chainer.close_to_labels([0], ("a",)),
        lambda: chainer.leaders([1, 0], unmonitored),
    ):
        with pytest.raises(ValueError, match=r"."):
            call()
