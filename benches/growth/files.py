"""Every format, written and read, and the worked solutions."""

from collections.abc import Callable, Iterator

from growth import machines
from growth.shape import (
    AB,
    VERDICT,
    VERDICT_OR_REFUSAL,
    Job,
    Shape,
    Text,
    around,
    repeated,
    sized,
    spec,
    word,
)

READ_BACK = ("aut", "jff", "simulator", "dot", "mata", "att", "aldebaran")
FAMILIES: tuple[Text, ...] = (
    machines.chain,
    machines.redundant_ring,
    machines.empty_chain,
    machines.fan,
    machines.comb,
    machines.many_starts,
    machines.wide_row,
    machines.wide_loop,
    machines.long_names,
)
TOPICS = ("table", "rounds", "subsets", "classes", "matrix", "canonical", "bisimulation", "regex", "pumping")


def read_back(family: Text, form: str) -> Shape:
    def job(n: int) -> Job:
        writing = ["show", "spec.aut", "--to", form, "-o", "written"]
        return Job(["run", "written", "--from", form, ""], {"spec.aut": family(n)}, before=writing)

    return Shape(f"read/{form}/{machines.title(family)}", 40_000, job, VERDICT_OR_REFUSAL)


def long_run(form: str) -> Callable[[int], Job]:
    return lambda n: Job(["show", "spec.aut", "--to", form, "--word", word(n)], {"spec.aut": machines.ring(3)})


def written() -> Iterator[Shape]:
    # A format refuses what it cannot hold, and a picture what is too large.
    for family in FAMILIES:
        for form in (*READ_BACK, "table", "svg", "tikz"):
            name = f"write/{form}/{machines.title(family)}"
            yield spec(name, 40_000, family, f"show --to {form}", VERDICT_OR_REFUSAL)
        for form in READ_BACK:
            yield read_back(family, form)
    for family in (machines.chain, machines.tree, machines.fan, machines.random_dfa):
        yield spec(f"draw/{machines.title(family)}", 400, family, "show --to svg --classes", power=2)
    for form in ("dot", "svg", "tikz"):
        yield Shape(f"draw/long-run/{form}", 100_000, long_run(form))
    yield spec("draw/wide-label", 20_000, machines.wide_loop, "show --to svg")
    yield spec("draw/run", 100_000, machines.ring, "show --to dot --classes --word abab")

    for family in machines.FAMILIES:
        # The regex of a random DFA is exponentially long.
        is_hopeless = family is machines.random_dfa
        command = "show --to textbook --max-states 200000" if is_hopeless else "show --to textbook"
        codes = VERDICT_OR_REFUSAL if is_hopeless else VERDICT
        yield spec(f"write/textbook/{machines.title(family)}", 20_000, family, command, codes)
    for name, regex in {
        "at-most": "a{0,#n}",
        "at-least": "a{#n,}",
        "any-at-most": "[ab]{0,#n}",
        "blocks": "(ab){0,#n}",
        "between": "b(ab|ba){3,#n}b",
        "cycle": "(a{#n})*",
        "two-counts": "a{0,#n}b{0,#n}",
        "counted-loops": "(a*b){0,#n}",
        "literal": "#w",
    }.items():
        yield spec(f"write/regex/{name}", 5000, sized(f"{AB}let L = /{regex}/"), "show --to regex")
    yield spec("write/regex/words", 5000, around(AB + "let L = {", repeated('"#w"', ", "), "}"), "show --to regex")


JFLAP = '<structure><type>fa</type><automaton><state id="0" name="q"><initial/><final/></state>'
JFLAP_END = "</automaton></structure>"
JFLAP_LOOP = "<transition><from>0</from><to>0</to><read>"
DOT = "digraph { i [shape=point]; i -> s0; s0 [shape=doublecircle]\n"
TIKZ = "\\begin{tikzpicture}[->]\\node[state,initial,accepting] (s0) {s};\n"
TIKZ_END = "\n\\end{tikzpicture}"
TIKZ_LINK = "\\node[state,right of=s#i] (s#j) {$q_{#j}$}; \\path (s#i) edge node {a} (s#j);"
MATA = "@NFA-explicit\n%Initial q0\n%Final q0\n"
BITS = "@NFA-bits\n%Initial q0\n%Final q0\n"

# Files as autc does not write them.
FOREIGN: dict[str, Text] = {
    "same-names.jff": around(JFLAP, repeated('<state id="#j" name="q"/>', ""), JFLAP_END),
    "long-label.jff": sized(f"{JFLAP}{JFLAP_LOOP}#w</read></transition>{JFLAP_END}"),
    "doubtful-labels.jff": around(JFLAP, repeated(JFLAP_LOOP + "a,b</read></transition>"), JFLAP_END),
    "word-labels.jff": around(JFLAP, repeated(JFLAP_LOOP + "x#i</read></transition>"), JFLAP_END),
    "regex.jff": sized("<structure><type>re</type><expression>#w</expression></structure>"),
    "path.dot": around(DOT, repeated("s#i", " -> "), " [label=a] }"),
    "subgraphs.dot": around(DOT, repeated("subgraph c#i { node [color=red]; s#i -> s#j [label=a] }"), "}"),
    "one-subgraph.dot": around(DOT, repeated("subgraph c { s#i -> s#j [label=a] }"), "}"),
    "strict.dot": around("strict " + DOT, repeated("s0 -> s#i [label=a]"), "}"),
    "defaults.dot": around(DOT, repeated("edge [label=x#i, k#i=1]; s#i -> s#j"), "}"),
    "long-label.dot": around(DOT + 's0 -> s0 [label="', repeated("x#i", ", "), '"] }'),
    "unlabelled.dot": around(DOT, repeated("s#i -> s#j"), "}"),
    "same-labels.dot": around(DOT, repeated("s#j [label=q]; s#i -> s#j [label=a]"), "}"),
    "dummies.dot": around(DOT, repeated("i#i [shape=point]; i#i -> s#i; s#i -> s0 [label=a]"), "}"),
    "ranges.dot": around(DOT, repeated('s#i -> s#j [label="a-z"]'), "}"),
    "chain.tex": around(TIKZ, repeated(TIKZ_LINK), TIKZ_END),
    "one-path.tex": around(TIKZ + "\\path ", repeated("(s0) edge[loop above] node {x#i} ()"), ";" + TIKZ_END),
    "styles.tex": around(TIKZ, repeated("\\tikzset{k#i/.style={state}} \\node[k#i] (s#j) {#i};"), TIKZ_END),
    "macros.tex": around(TIKZ, repeated("\\def\\x{#i} \\node[state] (s#j) {\\x};"), TIKZ_END),
    "scopes.tex": around(TIKZ, repeated("\\begin{scope}" + TIKZ_LINK + "\\end{scope}"), TIKZ_END),
    "formula.mata": around("@NFA-explicit\n%Initial q0\n%Final ", repeated("!q#j", " & "), "\nq0 a q1\n"),
    "finals.mata": around(MATA, repeated("%Final q#j\nq#i a q#j")),
    "bits.mata": around(BITS, repeated("q#i (a0 & !a1) | a2 q#j")),
    "long-formula.mata": around(BITS + "q0 ", repeated("(a0 & !a1)", " | "), " q0"),
    "sparse.att": around("", repeated("#i000\t#j000\ta\ta"), "\n0\n"),
    "doubtful.att": around("", repeated("#i\t#j\t0"), "\n0\n"),
    "sum.txt": repeated("#w", " + "),
    "sum.regex": repeated("#w", "|"),
}


def foreign(name: str, text: Text) -> Shape:
    return Shape(f"read/{name}", 40_000, lambda n: Job(["run", name, ""], {name: text(n)}))


def runs() -> Iterator[Shape]:
    def run(name: str, size: int, words: Text, form: str) -> Shape:
        files = {"spec.aut": machines.ring(3)}
        return Shape(name, size, lambda n: Job(["run", "spec.aut", "--format", form, *words(n).split()], files))

    for form in ("human", "json"):
        yield run(f"run/long-word/{form}", 100_000, sized("#w"), form)
        yield run(f"run/many-words/{form}", 20_000, repeated("#w"), form)


def explained() -> Iterator[Shape]:
    for topic in TOPICS:
        for family in (machines.random_dfa, machines.empty_chain, machines.fan, machines.wide_loop):
            name = f"explain/{topic}/{machines.title(family)}"
            yield spec(name, 20_000, family, f"explain {topic}", VERDICT_OR_REFUSAL)

        # A table has a cell for each pair of states, and a word in each cell.
        command = f"explain {topic} --max-explain 1000"
        yield spec(f"explain/{topic}/raised-limit", 150, machines.chain, command, VERDICT_OR_REFUSAL, power=3)
    for form in ("json", "markdown", "latex", "html"):
        yield spec(f"explain/{form}", 20_000, machines.wide_loop, f"explain table --format {form}", VERDICT_OR_REFUSAL)
    yield spec("explain/equivalence", 20_000, machines.wide_loop, "explain equivalence @ @", VERDICT_OR_REFUSAL)
    yield spec("explain/nonregular", 5000, sized(AB + "let L = { a^n b^(n + #n) }"), "explain nonregular")


def shapes() -> Iterator[Shape]:
    yield from written()
    for name, text in FOREIGN.items():
        yield foreign(name, text)
    yield from runs()
    yield from explained()
