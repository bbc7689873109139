// Asks a question again whenever its answer may have changed, and passes on only the answer to the last asking.

export class Latest<Answer> {
  private timer: NodeJS.Timeout | undefined;
  private asking: AbortController | undefined;

  /** `ask` must not reject. It is called once things have been quiet for `delayMilliseconds`. */
  constructor(
    private readonly ask: (signal: AbortSignal) => Promise<Answer>,
    private readonly deliver: (answer: Answer) => void,
    private readonly delayMilliseconds: number,
  ) {}

  refresh(): void {
    this.cancel();
    const { signal } = (this.asking = new AbortController());
    this.timer = setTimeout(() => {
      void this.ask(signal).then((answer) => {
        if (!signal.aborted) {
          this.deliver(answer);
        }
      });
    }, this.delayMilliseconds);
  }

  cancel(): void {
    clearTimeout(this.timer);
    this.asking?.abort();
  }
}
