import type { Program } from "./program";
import type { Calls, FromWorker, Settings } from "./protocol";

/** The worker has ended, and every later call fails too. */
export class Stopped extends Error {}

/** The C++, running in a worker of its own. */
export class Engine {
  readonly settings: Promise<Settings>;
  onProgress?: (line: string) => void;
  private readonly worker: Worker;
  /** The calls that are under way. The worker answers them in order. */
  private readonly waiting: { resolve(result: unknown): void; reject(error: Error): void }[] = [];
  private stopped?: Stopped;

  constructor({ script, code, bundle }: Program) {
    this.worker = new Worker(script);
    this.worker.onerror = (event) => {
      this.stop(event.message);
    };
    this.worker.onmessage = ({ data }: MessageEvent<FromWorker>) => {
      if (this.stopped) return;
      if (data.kind === "progress") this.onProgress?.(data.line);
      else if (data.kind === "result") this.waiting.shift()?.resolve(data.result);
      else if (data.fatal) this.stop(data.message);
      else this.waiting.shift()?.reject(new Error(data.message));
    };
    this.settings = this.post("start", { code, bundle });
  }

  async call<Name extends keyof Calls>(name: Name, given: Parameters<Calls[Name]>[0]) {
    await this.settings;
    return this.post(name, given);
  }

  /** Ends the worker at once, whatever it is doing, and frees its memory. */
  stop(reason: string): void {
    this.worker.terminate();
    this.stopped ??= new Stopped(reason);
    for (const call of this.waiting.splice(0)) call.reject(this.stopped);
  }

  private post<Name extends keyof Calls>(name: Name, given: Parameters<Calls[Name]>[0]) {
    return new Promise<Awaited<ReturnType<Calls[Name]>>>((resolve, reject) => {
      if (this.stopped) throw this.stopped;
      this.waiting.push({ resolve, reject });
      const { spare } = given as { spare?: ArrayBuffer };
      this.worker.postMessage({ name, given }, spare ? [spare] : []);
    });
  }
}
