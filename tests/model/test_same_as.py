"""Reading a vocabulary does not copy its statements along ``owl:sameAs``."""


def test_many_terms_that_are_the_same_as_one_derive_little(frsad, turtle):
    file = turtle("".join(f':t{n} a skos:Concept ; skos:prefLabel "T{n}" ; owl:sameAs :hub .' for n in range(400)))
    assert frsad("find", "T7", file, "--max-derived", "50000").status == 0
