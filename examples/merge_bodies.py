"""What if two functions merged whenever their bodies do, and ≤ND looked inside them to match?"""

from pirouette_check import variant


@variant("merge.FunLocal")
@variant("merge.FunGlobal")
def merge_bodies(K, a, b):
    return a.but(body=K.merge(a.body, b.body))


@variant("nd.FunLocal")
@variant("nd.FunGlobal")
def compare_bodies(K, a, b):
    return K.less_nd(a.body, b.body)


VARIANT = merge_bodies | compare_bodies
