// The buttons that go through the steps of a run or an algorithm.

import { button, html, iconButton } from "../dom";

const PACE = 800;

export class Stepper {
  readonly element: HTMLElement;
  private step = 0;
  private count = 1;
  private timer: ReturnType<typeof setInterval> | undefined;
  private readonly back: HTMLButtonElement[];
  private readonly forward: HTMLButtonElement[];
  private readonly toggle = button("Play", () => (this.timer === undefined ? this.play() : this.pause()), {
    class: "play",
  });

  constructor(private readonly show: (step: number) => void) {
    this.back = [
      iconButton("first", "First step", () => this.go(0)),
      iconButton("previous", "Previous step", () => this.go(this.step - 1)),
    ];
    this.forward = [
      iconButton("next", "Next step", () => this.go(this.step + 1)),
      iconButton("last", "Last step", () => this.go(this.count)),
    ];
    this.element = html(
      "div",
      { class: "row stepper", role: "group", "aria-label": "Steps" },
      ...this.back,
      this.toggle,
      ...this.forward,
    );
  }

  /** Without a step, it stays at the one that it has. */
  reset(count: number, step = this.step): void {
    this.count = count;
    this.go(step);
  }

  go(step: number): void {
    this.pause();
    this.move(step);
  }

  play(): void {
    this.go(this.step === this.count - 1 ? 0 : this.step);
    this.toggle.textContent = "Pause";
    this.timer = setInterval(() => {
      this.move(this.step + 1);
      if (this.step === this.count - 1) {
        this.pause();
      }
    }, PACE);
  }

  pause(): void {
    clearInterval(this.timer);
    this.timer = undefined;
    this.toggle.textContent = "Play";
  }

  private move(step: number): void {
    this.step = Math.max(0, Math.min(step, this.count - 1));

    // A button that is really disabled would drop the keyboard's focus.
    for (const element of this.back) {
      element.setAttribute("aria-disabled", String(this.step === 0));
    }
    for (const element of this.forward) {
      element.setAttribute("aria-disabled", String(this.step === this.count - 1));
    }
    this.show(this.step);
  }
}
