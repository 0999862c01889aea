import pytest

from portfolios.pages.notation import typeset


@pytest.mark.parametrize(
    ("plain", "on_a_page"),
    [
        ("M_t = L_(t−1)(r_A − r_L)", "M<sub>t</sub> = L<sub>t−1</sub>(r<sub>A</sub> − r<sub>L</sub>)"),
        ("(1 + s + R)^−t", "(1 + s + R)<sup>−t</sup>"),
        ("max(λ^t, floor) × S(x)^(1/ρ)", "max(λ<sup>t</sup>, floor) × S(x)<sup>1/ρ</sup>"),
        ("GL_A and L_total", "GL_A and L_total"),
        ("<b>r_f</b>", "&lt;b&gt;r<sub>f</sub>&lt;/b&gt;"),
    ],
)
def test_symbols_are_set_and_other_text_stays_text(plain, on_a_page):
    assert typeset(plain) == on_a_page
