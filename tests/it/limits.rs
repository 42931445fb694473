//! Large inputs work with short output, and absurd ones are refused. `benches/limits.py` times them at full size.

use crate::sandbox::Sandbox;

#[track_caller]
fn check(spec: &str, code: i32, wanted: &str) {
    let ran =
        Sandbox::new().write("a.aut", format!("alphabet {{a, b}}\n{spec}")).run("check a.aut").expect(code, wanted);
    assert!(ran.text().len() < 8000, "{}", ran.text().len());
}

fn lines(count: usize, line: impl Fn(usize) -> String) -> String {
    (0..count).map(|index| line(index) + "\n").collect()
}

#[test]
fn long_inputs_need_no_deep_stack() {
    let chain = lines(50_000, |q| format!("q{q}: a -> q{}", q + 1));
    let claims = "assert minimal A and not bisimilar A, A.q1\nassert A == /a{49999}/\nassert bisimilar A, A.q1\nassert minimal with_sink(A.q9)";
    check(&format!("partial dfa A {{ start q0; accept q50000\n{chain}}}\n{claims}"), 1, "1 passed, 3 failed");
    check(&("// comment\n".repeat(100_000) + "assert /a/ != /b/"), 0, "1 passed");
    let words: Vec<String> =
        (0..5000).map(|number| format!("\"{number:b}\"").replace('0', "a").replace('1', "b")).collect();
    check(
        &format!("let L = {}\nassert count(L, 3) == 4 and L == {{{}}}", words.join(" | "), words.join(", ")),
        0,
        "1 passed",
    );
}

#[test]
fn shared_definitions_are_computed_once() {
    for operator in ["L | L", "L & L", "concat(L, L)", "!(!L | !L)", "L | reverse(L)"] {
        let definitions =
            lines(2000, |index| format!("let L{} = {}", index + 1, operator.replace('L', &format!("L{index}"))));
        check(
            &format!(
                "let L0 = /a*/\n{definitions}assert L2000 accepts \"aa\"\nassert L2000 == /a*/\nassert classes(L2000) == 2"
            ),
            0,
            "3 passed",
        );
    }
}

#[test]
fn an_early_answer_builds_no_dfa() {
    let claims = [
        "L rejects \"ab\"",
        "!L accepts \"ab\"",
        "concat(!L, \"b\") accepts \"ab\"",
        "L != /b/",
        "!L != /b*/",
        "not empty L - /a*/",
        "L <= /.*a.*/",
    ];
    check(&format!("let L = /.*a.{{60}}/\nassert {}", claims.join("\nassert ")), 0, "7 passed");
}

#[test]
fn explosions_meet_a_limit() {
    let sandbox = Sandbox::new();
    sandbox.write(
        "a.aut",
        "alphabet {a, b}\nassert classes(/.*a.{60}/) > 1\nassert empty /((a{999}){999}){999}/\nassert empty {}",
    );
    sandbox.run("check a.aut --max-states 50000").expect(3, "1 passed, 0 failed, 2 undecided");
    sandbox
        .write("slow.aut", "alphabet {a, b}\nassert count(/.*/, 9999999999) > 1")
        .run("check slow.aut --timeout 0.1")
        .expect(3, "--timeout");
    let multiples = r#"{ w | value(w, 2) % 101 == 0 }"#;
    sandbox.run(&format!("show '{multiples}' --alphabet 0,1 --to regex --max-states 5000")).expect(3, "--max-states");
    sandbox.run("show '/.*a.{60}/' --alphabet a,b --to regex --max-states 5000").expect(0, "/[ab]*a[ab]{60}/");
}

#[test]
fn deep_nesting_is_refused_in_every_syntax() {
    let nested =
        |open: &str, inner: &str, close: &str, depth| format!("{}{inner}{}", open.repeat(depth), close.repeat(depth));
    for (depth, code, wanted) in [(199, 0, "passed"), (20_000, 2, "too-deep")] {
        let expressions = [
            nested("(", "/a/", " | /b/ & /b/)", depth),
            nested("!", "/a/", "", depth),
            nested("star(", "/a/", ")", depth),
            format!("/{}/", nested("(b|a", "a", ")*", depth)),
            format!("textbook(\"{}\")", nested("(b+a", "a", ")*", depth)),
            format!("{{ w | {} }}", nested("(", "len(w) > 1", " or 1 > 2)", depth - 1)),
        ];
        expressions.iter().for_each(|expression| check(&format!("assert not empty {expression}"), code, wanted));
    }
    let sandbox = Sandbox::new();
    sandbox.write("a.dot", format!("digraph {}", nested("{", "", "}", 20_000))).run("info a.dot").expect(2, "too-deep");
    sandbox.write("a.jff", nested("<structure>", "", "</structure>", 20_000)).run("info a.jff").expect(2, "too-deep");
    for index in 0..300 {
        sandbox.write(&format!("{index}.aut"), format!("import A from \"{}.aut\"", index + 1));
    }
    sandbox.run("check 0.aut").expect(2, "0.aut: 1 error");
}

#[test]
fn many_mistakes_make_a_short_report() {
    check(&lines(5000, |index| format!("let L{index} = ?")), 2, "more, not shown");
    check(&format!("dfa A {{ start q0\n{}}}", lines(5000, |q| format!("q{q}: a -> q0"))), 2, "4,992 more states");
    check(&format!("assert empty /{}c/", "a".repeat(100_000)), 2, "…aaa");
}

#[test]
fn a_trimmed_minimal_dfa_needs_no_room_for_its_sink() {
    // Complete, it would have 400 million transitions.
    let rows = lines(20_000, |symbol| format!("hub: {symbol} -> q{symbol}; q{symbol}: {symbol} -> end"));
    let spec = format!("partial dfa A over {{0..19999}} {{ start hub; accept end\n{rows}}}");
    check(&format!("{spec}\nassert states(trim(minimize(A))) == 20002"), 0, "1 passed");
}
