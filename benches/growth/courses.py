"""Grading: many students, exercises and assertions, and large answers."""

from collections.abc import Callable, Iterator

from growth import machines
from growth.shape import AB, VERDICT_OR_REFUSAL, Job, Shape, Text, around, repeated, word

EXERCISE = AB + "submission regex S\nassert S == /a*b/ worth 0..5\n"

# Where a platform puts the answer of the student with the number `#i`.
LAYOUTS = {
    "folders": "student#i/q1.txt",
    "names": "student#i_q1.txt",
    "by-exercise": "q1/student#i.txt",
    "sections": "section#i/student#i/q1.txt",
    "canvas": "student#i_1#i_9#i_q1.txt",
    "moodle": "Student N#i_1#i_assignsubmission_file/q1.txt",
    "blackboard": "HW_user#i_attempt_2024-01-02-03-04-05_q1.txt",
    "brightspace": "1#i-77 - Student N#i - Jan 2, 2024 304 PM/q1.txt",
    "moodle-typed": "Student N#i_1#i_assignsubmission_onlinetext/onlinetext.html",
    "attempts": "student_101_9#i_q1.txt",
    "unused": "student#i/other#i.txt",
    "one-student": "student/q1 (#i).txt",
}


def course(n: int, layout: str, answer: Text = lambda _: "a*b") -> dict[str, str]:
    answers = {"class/" + layout.replace("#i", str(i)): answer(i) for i in range(n)}
    return {"hw/q1.aut": EXERCISE, "hw/q2.aut": EXERCISE} | answers


def graded(name: str, size: int, files: Callable[[int], dict[str, str]], flags: str = "") -> Shape:
    return Shape(f"grade/{name}", size, lambda n: Job(["grade", "hw", "class", *flags.split()], files(n)))


def laid_out(layout: str) -> Callable[[int], dict[str, str]]:
    return lambda n: course(n, layout)


def all_different(n: int) -> dict[str, str]:
    return course(n, LAYOUTS["canvas"], lambda i: word(14, i))


def with_gradebook(n: int) -> dict[str, str]:
    export = around("Student,ID,SIS Login ID,Section,hw (71)\n", repeated("student-#i,1#i,s#i,A,"), "\n")
    return course(n, LAYOUTS["canvas"]) | {"export.csv": export(n)}


def with_gradebook_of_names(n: int) -> dict[str, str]:
    return course(n, LAYOUTS["folders"]) | {"export.csv": around("Name,hw\n", repeated("student#i,"), "\n")(n)}


def settled(n: int) -> dict[str, str]:
    return course(n, LAYOUTS["unused"]) | {"settle.txt": repeated("other#i.txt = q2\nid student#i = #i")(n)}


def gradescope_export(n: int) -> dict[str, str]:
    entry = "submission_1#i:\n  :submitters:\n  - :name: student-#i\n    :sid: '1#i'\n    :email: s#i@example.org"
    return course(n, "submission_1#i/q1.txt") | {
        "class/submission_metadata.yml": around("---\n", repeated(entry), "\n")(n)
    }


def many_exercises(n: int) -> dict[str, str]:
    return {f"hw/q{i}.aut": EXERCISE for i in range(n)} | {f"class/student/q{i}.txt": "a*b" for i in range(n)}


def one_answer(name: str, size: int, exercise: Text, answer: Text) -> Shape:
    def job(n: int) -> Job:
        return Job(["grade", "q.aut", "a.aut", "--hints", "repair"], {"q.aut": exercise(n), "a.aut": answer(n)})

    return Shape(f"grade/{name}", size, job, VERDICT_OR_REFUSAL)


def large_goal(n: int) -> dict[str, str]:
    exercise = machines.random_dfa(10 * n) + '\nsubmission regex S\nassert S <= A\nassert S rejects "a"'
    return {"hw/q1.aut": exercise} | {f"class/student{i}.txt": word(14, i) for i in range(n)}


def shapes() -> Iterator[Shape]:
    for name, layout in LAYOUTS.items():
        yield graded(name, 10_000, laid_out(layout))
    for form in ("human", "csv", "gradebook", "json", "html"):
        yield graded(f"sheet/{form}", 3000, all_different, f"--format {form}")
    yield graded("feedback", 3000, all_different, "--feedback notes")
    yield graded("gradebook/ids", 10_000, with_gradebook, "--gradebook export.csv")
    yield graded("gradebook/names", 10_000, with_gradebook_of_names, "--gradebook export.csv --column hw")
    yield graded("settled", 5000, settled, "--settle settle.txt")
    yield graded("gradescope-export", 5000, gradescope_export)
    yield graded("exercises", 2000, many_exercises)
    yield graded("exercises/gradescope", 2000, many_exercises, "--format gradescope")
    yield graded("large-goal", 3000, large_goal)

    asked = AB + "submission nfa S\n"
    small = machines.ring(3)
    yield one_answer("assertions", 10_000, around(asked, repeated('assert S accepts "#w"')), lambda _: small)
    words = around(asked + "assert S accepts ", repeated('"#w"', ", "), " worth 0..5")
    yield one_answer("words", 20_000, words, lambda _: small)
    goal = asked + "assert S == /(a|b)*abb/ and minimal S worth 0..5"
    for family in (machines.chain, machines.random_dfa, machines.empty_chain, machines.fan, machines.islands):
        yield one_answer(f"answer/{machines.title(family)}", 20_000, lambda _: goal, family)
