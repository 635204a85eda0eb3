"""A user's annotations, which may name what is imported only for a type checker."""

import inspect
import sys
from collections.abc import Callable

if sys.version_info >= (3, 14):  # which would otherwise evaluate them, and raise NameError
    from annotationlib import Format

    def signature(f: Callable[..., object]) -> inspect.Signature:
        return inspect.signature(f, annotation_format=Format.FORWARDREF)

    def annotations_of(cls: type) -> dict[str, object]:
        return inspect.get_annotations(cls, format=Format.FORWARDREF)

else:

    def signature(f: Callable[..., object]) -> inspect.Signature:
        return inspect.signature(f)

    def annotations_of(cls: type) -> dict[str, object]:
        return inspect.get_annotations(cls)
