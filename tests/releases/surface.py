"""What a release makes public. `python surface.py`, where that release is installed, prints its surface.json."""

import inspect
import json
import pkgutil
from importlib import import_module

import attrs

PACKAGES = ("pirouette_check", "pirouette_strategies", "pirouette_properties")


def modules():
    """The import paths."""
    found = [info.name for name in PACKAGES for info in pkgutil.walk_packages(import_module(name).__path__, f"{name}.")]
    return sorted(name for name in found if not name.endswith("__main__"))


def exported():
    """The names in each `__all__`, and the classes of the modules among them."""
    for module in [name for name in (*PACKAGES, "pirouette_check.terms") if name in (*PACKAGES, *modules())]:
        for name in getattr(import_module(module), "__all__", ()):
            yield f"{module}.{name}", (value := getattr(import_module(module), name))
            if inspect.ismodule(value):
                own = {k: x for k, x in vars(value).items() if getattr(x, "__module__", None) == value.__name__}
                yield from ((f"{module}.{name}.{k}", x) for k, x in own.items() if k[0] != "_")


def instances():
    """One of each kind of object that the API hands out, since many members exist only on an instance."""
    import pirouette_check as api
    from pirouette_properties import search

    program = api.Program("A.x ~> B.y; B.y", "nat")
    K = api.Calculus(api.load_language("nat"))
    claim = api.conjecture("Never")(lambda K, C: api.expect(False, "never"))
    result = search(claim, "nat", profile="quick")
    return {
        "a calculus": K,
        "its language": K.lang,
        "a variant": api.Variant("none", {}),
        "a conjecture": claim,
        "a result": result,
        "a counterexample": result.counterexample,
        "a program": program,
        "its choreography": program.choreography,
        "its error": program.errors[0],
        "its analysis": program.check(),
        "its run": program.run(),
    }


def parameters(x):
    try:
        found = inspect.signature(x).parameters.values()
    except (TypeError, ValueError):
        return []
    return [p.name for p in found if p.kind in (p.POSITIONAL_OR_KEYWORD, p.KEYWORD_ONLY) and p.name != "self"]


def members():
    """Each public name and member, with the names of its arguments."""
    found = {}
    for path, x in {**dict(exported()), **instances()}.items():
        found[path] = [] if path.startswith(("a ", "its ")) else parameters(x)
        if path.startswith(("a ", "its ")) or (inspect.isclass(x) and not attrs.has(x)):
            inherited = {name for base in (dict, Exception) for name in dir(base)}
            for name in [name for name in dir(x) if not name.startswith(("_", "model_")) and name not in inherited]:
                is_a_method = inspect.isfunction(inspect.getattr_static(x, name, None))
                found[f"{path}: {name}"] = parameters(getattr(x, name)) if is_a_method else []
    return found


if __name__ == "__main__":
    lines = [f"  {json.dumps(name)}: {json.dumps(x, ensure_ascii=False)}" for name, x in members().items()]
    print('{\n "members": {\n' + ",\n".join(lines) + f'\n }},\n "modules": {json.dumps(modules())}\n}}')
