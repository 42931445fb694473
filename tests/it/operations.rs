//! Homomorphisms, quotients, shuffles, the words that reach a state, and endmarkers.

use crate::sandbox::Sandbox;

const PARITY: &str = "dfa A { start p; accept p; p: a -> q, b -> p; q: a -> p, b -> q }";

#[track_caller]
fn all_pass(spec: &str) {
    let passed = format!("a.aut: {} passed", spec.matches("assert").count());
    Sandbox::new().write("a.aut", spec).run("check a.aut").expect(0, &passed);
}

#[test]
fn over_one_alphabet() {
    all_pass(&format!(
        r##"alphabet {{a, b}}
        {PARITY}
        nfa N {{ start p; accept r; p: a -> {{p, q}}; q: ε -> r }}
        assert image(/(ab)*/, a -> ε) == /b*/
        assert image("ab", a -> b, b -> a) == "ba"
        assert preimage(A, b -> "a") == /(..)*/
        assert preimage(/ab/, b -> "") == {{}}
        assert after(/ab*a/, {{a, ab}}) == /b*a/ and after(A, {{}}) == {{}}
        assert before(/a*ba/, "a") == /a*b/ and before(A, /.*/) == prefixes(A)
        assert shuffle("a", "b", "b") == {{abb, bab, bba}}
        assert shuffle(/(aa)*/, /b*/) == A
        assert reaching(A.p) == A and reaching(N.r) == /a+/ and reaching(minimize(/ab/).q0) == ""
        assert with_endmarker(A) accepts "aa$" and with_endmarker(A) rejects "aa", "a$", "$$"
        assert before(with_endmarker(A, "#"), "#") == A and states(with_endmarker(A)) == 3
        assert reaching(with_endmarker(A).bottom) == with_endmarker(A)"##
    ));
}

#[test]
fn between_alphabets() {
    all_pass(
        r#"alphabet {a, b}
        let L = /(ab)*/
        let Bs = /b*/
        alphabet {0, 1}
        let Coded = image(L, a -> 0, b -> "11")
        assert !Coded == !/(011)*/
        assert image(L, a -> "") == Bs
        assert image(L, a -> "b", b -> "") == Bs
        alphabet {left, right}
        assert preimage(Coded, left -> "01", right -> "1") == star("left right")
        assert preimage(Coded, left -> "011") == star("left")"#,
    );
}

#[test]
fn over_unicode() {
    all_pass(
        r#"alphabet unicode
        assert image(/\w+/, "ß" -> "ss") == /[\w--ß]+/
        assert preimage(/\d*/, "," -> "") == /[\d,]*/
        assert after(/\w+@\w+/, /.*@/) == /\w+/ and before(/\w+@\w+/, /@.*/) == /\w+/
        assert shuffle(/\d*/, /\s*/) == /[\d\s]*/
        assert reaching(minimize(/\d/).q0) == ""
        assert with_endmarker(minimize(/\d+/)) == /\d+\$/"#,
    );
}

#[test]
fn an_opaque_set_keeps_its_words() {
    all_pass(
        r#"alphabet {a, b}
        let L = { a^n b^n }
        assert before(L, "bb") accepts "aa", "aaab" and before(L, "bb") rejects "a"
        assert preimage(L, a -> "aa") accepts "abb" and preimage(L, a -> "aa") rejects "ab"
        assert preimage(L, a -> "aa") == { a^n b^(2*n) } up to 7"#,
    );
}

#[test]
fn on_the_command_line() {
    snapshot!(Sandbox::new().write("a.aut", format!("alphabet {{a, b}}\n{PARITY}")).transcript(&[
        "show 'image(/(ab)*/, a -> 0, b -> \"11\")' --to textbook",
        "show 'a.aut:with_endmarker(A)'",
        "show 'a.aut:reaching(A.q)' --to textbook",
        "show 'a.aut:reaching(A)'",
        "show 'a.aut:reaching(A.z)'",
        "show 'a.aut:image(A, c -> \"a\")'",
        "show 'a.aut:image(A, a -> \"c\")'",
        "show 'a.aut:image(A, a -> \"b\", a -> \"\")'",
        "show 'a.aut:image(A, a -> /b*/)'",
        "show 'a.aut:image(A)'",
        "show 'a.aut:star(a -> \"b\")'",
        "show 'a.aut:after({ a^n b^n }, A)'",
        "show 'a.aut:with_endmarker(A, \"\")'",
    ]));
}

/// The product of the thirty parts has 2^30 states, and no claim needs it.
#[test]
fn claims_about_an_intersection_do_not_build_it() {
    let mut spec = String::from("alphabet {a, b, c}\nlet P0 = /[ab]*[bc]/\n");
    for part in 1..=30 {
        let agreeing = ["a", "b"].map(|symbol| format!("[ab]{{{part}}}{symbol}[ab]{{30}}{symbol}.*"));
        spec += &format!("let P{part} = P{} & /{}/\n", part - 1, agreeing.join("|"));
    }
    spec += "
        assert empty P30 & /.*a/
        assert not empty P30
        assert disjoint P30, /.*a/
        assert P30 & /.*a/ == {}
        assert P30 & /.*[ac]/ <= /.*c/
        assert empty P30 - /.*b/ - /.*c/
        assert P30 & !/.*b/ != {}
    ";

    let mut options = autc::Options::default();
    options.limits.max_states = 20_000;
    let report = autc::check_text("parts.aut", &spec, &options);
    assert!(report.is_success(), "{report:?}");
}
