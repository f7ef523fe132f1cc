"""What the tests of readers share: files from text, and tables as text."""

import warnings

import fca_dynamic
from fca_dynamic import FormatError

AUTO = {"scale": "auto"}
BASKETS = {"frmat": "baskets"}
NOMINAL = {"scale": "nominal"}


def rows(context):
    return "; ".join(" ".join(sorted(context.intension([name]))) for name in context.objects)


def written(folder, content, stem="table"):
    """Write text or bytes into a CSV file, or a (suffix, content) pair into another."""
    suffix, content = content if isinstance(content, tuple) else (".csv", content)
    path = folder / (stem + suffix)
    path.write_bytes(content.encode() if isinstance(content, str) else content)
    return path


def outcome(call, *arguments, **options):
    """Return the result of a call, or `None` if it refuses its input, and all that it said."""
    with warnings.catch_warnings(record=True) as caught:
        warnings.simplefilter("always")
        try:
            result, said = call(*arguments, **options), []
        except FormatError as error:
            result, said = None, [str(error)]
    return result, " ".join([*(str(warning.message) for warning in caught), *said])


def notes(context):
    return "; ".join(context.reading.notes)


def saved_and_opened(folder, content, **options):
    """Return the table of a first file, as a daily job finds it in its saved state."""
    context, _ = outcome(fca_dynamic.load, written(folder, content, "first"), **options)
    context.save(folder / "state.fcad", overwrite=True)
    return fca_dynamic.load(folder / "state.fcad")


def appended(context, records, **options):
    """Return only the objects that some later records add."""
    known = len(context.objects)
    context.add_records(records, **options)
    return context.take(context.objects[known:])
