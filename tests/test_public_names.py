"""What a release offered must stay. To add to it, run this file and commit the list."""

import dataclasses
import inspect
from pathlib import Path

import circulants

PINNED = Path(__file__).parent / "fixtures" / "public-names.txt"


def described(name, item):
    if inspect.isfunction(item):
        parameters = inspect.signature(item).parameters.values()
        bare = [parameter.replace(annotation=parameter.empty) for parameter in parameters]
        yield f"{name}{inspect.Signature(bare)}"
    elif inspect.ismodule(item):
        for member in item.__all__:
            yield from described(f"{name}.{member}", getattr(item, member))
    elif inspect.isclass(item):
        fields = dataclasses.fields(item) if dataclasses.is_dataclass(item) else ()
        ours = [base for base in item.__mro__ if base.__module__.startswith("circulants")]
        members = {field.name for field in fields}.union(*map(vars, ours))
        yield from described(name, item.__init__)
        for member in sorted(member for member in members if not member.startswith("_")):
            yield from described(f"{name}.{member}", getattr(item, member, None))
    elif hasattr(item, "__wrapped__"):
        yield from described(name, item.__wrapped__)
    else:
        yield name


def test_the_public_names_and_signatures():
    assert list(described("circulants", circulants)) == PINNED.read_text().splitlines()


if __name__ == "__main__":
    PINNED.write_text("\n".join([*described("circulants", circulants), ""]), newline="")
