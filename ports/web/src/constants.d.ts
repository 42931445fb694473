// bundle.mjs gives these their values.

declare const MODULE_FILE: string;
declare const WORKER_FILE: string;
/** Texts by name. */
declare const EXAMPLES: Record<string, string>;
declare const EXERCISES: Record<string, string>;
