// The messages between the page and the library. `src/playground` has the same as Rust types, with their meanings.

export interface Spec {
  name: string;
  text: string;
  /** What its imports can see, by path. */
  files: Record<string, string>;
}

export interface Position {
  line: number;
  character: number;
}

export interface Range {
  start: Position;
  end: Position;
}

export interface TextEdit {
  range: Range;
  newText: string;
}

export interface Reading {
  tokens: number[];
  tokenTypes: string[];
  subjects: { name: string; isDeclared: boolean; isWrittenOut: boolean }[];
  regions: { range: Range; subject: string }[];
  imports: string[];
  isExercise: boolean;
}

export type Status = "pass" | "fail" | "undecided" | "skipped";

export interface Fix {
  title: string;
  edits: TextEdit[];
}

export interface Finding {
  range: Range;
  severity: "error" | "warning" | "note";
  code: string;
  message: string;
  elsewhere: string | null;
  details: string[];
  fix: Fix | null;
}

export interface ShownWord {
  shown: string;
  symbols: string[];
}

export interface Verdict {
  range: Range;
  text: string;
  status: Status;
  bound: number | null;
  needsSubmission: boolean;
  findings: Finding[];
  words: ShownWord[];
  subject: string | null;
}

export interface Checked {
  problems: Finding[];
  verdicts: Verdict[];
}

export interface State {
  name: string;
  shown: string;
  x: number;
  y: number;
  isStart: boolean;
  isAccepting: boolean;
}

export interface Arrow {
  from: string;
  to: string;
  label: string;
}

export interface Scene {
  caption: string;
  isWrittenOut: boolean;
  allowsSeveralStarts: boolean;
  alphabet: string | null;
  symbols: string[];
  states: State[];
  arrows: Arrow[];
}

export type Word = { typed: string } | { symbols: string[] };

export interface Run {
  typed: string;
  symbols: string[];
  isAccepted: boolean;
  steps: { states: string[]; arrows: [string, string][]; sentence: string }[];
}

export type Outline = [depth: number, text: string][];

export type Block =
  | { heading: string }
  | { paragraph: string }
  | { outline: Outline }
  | { table: string[][] }
  | { verbatim: string }
  | { picture: string };

export type Pair = [number, number];

export interface TableSteps {
  marks: { pair: Pair; round: number; word: string; cause: Pair | null; sentence: string }[];
  conclusion: string;
  blocks: number[][];
}

export interface Round {
  blocks: number[][];
  sentences: string[];
}

export interface Stepping {
  scene: Scene;
  steps: { table: TableSteps } | { rounds: Round[] };
}

export interface AskedLesson {
  topic: string;
  subjects: string[];
  word?: string;
  length?: number;
  prefixes?: string;
  suffixes?: string;
}

export interface Lesson {
  title: string;
  blocks: Block[];
  stepping: Stepping | null;
}

export type Gesture =
  | { addState: { at: Pair } }
  | { moveState: { state: string; to: Pair } }
  | { renameState: { state: string; name: string } }
  | { deleteState: { state: string } }
  | { toggleStart: { state: string; keepsOthers: boolean } }
  | { toggleAccepting: { state: string } }
  | { setArrow: { from: string; to: string; label: string; extendsAlphabet: boolean } }
  | { moveArrow: { from: string; to: string; newFrom: string; newTo: string } }
  | { deleteArrow: { from: string; to: string } }
  | { setAlphabet: { symbols: string } }
  | { arrange: Nothing };

export interface Drawn {
  text: string;
  subject: string;
  state: string | null;
  remark: string | null;
}

export interface FileText {
  text: string;
  isSpec: boolean;
  warnings: string[];
}

export type SavedFormat = "jff" | "svg" | "tikz";

export const HINT_LEVELS = ["none", "words", "location", "repair"] as const;
export type Hints = (typeof HINT_LEVELS)[number];

export interface Task {
  statement: string;
  wanted: string;
  isDrawn: boolean;
  starter: string;
  maxScore: number;
  shown: [string, Scene][];
}

export interface FeedbackItem {
  title: string;
  status: Status;
  score: number;
  maxScore: number;
  bound: number | null;
  lines: string[];
  words: ShownWord[];
}

export interface Feedback {
  standing: "graded" | "invalid" | "undecided" | "missing";
  score: number;
  maxScore: number;
  items: FeedbackItem[];
  problems: Outline;
}

type Nothing = Record<string, never>;

/** For each question, what it takes and what it gives. */
export interface Questions {
  read: [Nothing, Reading];
  check: [{ effort: "quick" | "thorough" }, Checked];
  complete: [{ position: Position }, { label: string; kind: number }[]];
  format: [Nothing, TextEdit[]];
  scene: [{ subject: string }, Scene];
  run: [{ subject: string; word: Word }, Run];
  explain: [AskedLesson, Lesson];
  draw: [{ subject: string | undefined; gesture: Gesture }, Drawn];
  decode: [{ bytes: number[] }, FileText];
  convert: [{ exercise: Spec | undefined }, FileText];
  copy: [{ subject: string }, Drawn];
  export: [{ subject: string; format: SavedFormat }, string];
  pose: [{ shown: string[] }, Task];
  grade: [{ exercise: Spec; hints: Hints }, Feedback];
}

/** Why a question has no answer, in words for the user. */
export class Refusal extends Error {
  constructor(
    message: string,
    readonly details: string[] = [],
    readonly needsSymbols = false,
  ) {
    super(message);
  }

  static of(error: unknown): Refusal {
    return error instanceof Refusal ? error : new Refusal(error instanceof Error ? error.message : String(error));
  }
}
