// A job that is always wanted for the newest input only.

/** The job is told how to find out that a newer input has come, and should then show nothing more. */
type Job = (isStale: () => boolean) => Promise<void>;

export class Latest {
  private isWanted = false;
  private running: Promise<void> | undefined;

  constructor(private readonly job: Job) {}

  /** However often this is called during a run, one more run follows. It settles when that one has ended. */
  request(): Promise<void> {
    this.isWanted = true;
    this.running ??= this.loop();
    return this.running;
  }

  private async loop(): Promise<void> {
    // Requests of the same moment share a run.
    await Promise.resolve();
    try {
      while (this.isWanted) {
        this.isWanted = false;
        await this.job(() => this.isWanted);
      }
    } finally {
      this.running = undefined;
    }
  }
}
