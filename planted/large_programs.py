"""Programs that try the limits of `check`."""


def workers(n: int) -> str:
    jobs = [f"Boss.{i} ~> W{i}.job;" for i in range(n)] + [f"W{i}.(job * job + 1) ~> Boss.r{i};" for i in range(n)]
    return "\n".join([*jobs, f"Boss.({' + '.join(f'r{i}' for i in range(n))})"])


LAP = "B.(x + 1) ~> C.x; C.(x + 1) ~> A.x; A.(x + 1) ~> B.x; "
LARGE = {
    "1,000 sends round a ring, each adding one": "A.0 ~> B.x; " + LAP * 333 + "B.x",
    **{f"{n} workers": workers(n) for n in (30, 100, 300, 500)},
    "800 KB of `A.(1+1+…)`": "A.(1" + "+1" * 400_000 + ")",
    "800 KB of one list": "A.([1" + ",1" * 400_000 + "])",
    "800 KB of `X X X …`": "X " * 400_000,
}
