import { byId } from "./dom";
import { Engine, Stopped } from "./engine";
import { clearMessages, showProgress, tell } from "./messages";
import type { Program } from "./program";
import type { Input, NamedFile, Values } from "./protocol";
import type { Stage } from "./stage";

const CANCELLED = "cancelled";

function nameIn(path: string): string {
  return path.slice(path.lastIndexOf("/") + 1);
}

/** Opens the user's files and links, and goes back to the last good view if the worker stops. */
export class Opener {
  /** The models and levels among the files that are open. */
  scenes: string[] = [];
  onOpened?: () => void;

  private files: NamedFile[] = [];
  /** A link to a view of a scene that the user has yet to open. */
  private awaited?: Values;
  private lastLoad = "";
  private recovering = false;
  /** Openings take turns, as each replaces the worker's files. */
  private turn = Promise.resolve();

  constructor(
    private readonly stage: Stage,
    private readonly program: Program,
  ) {
    stage.onFailure = (error) => {
      this.recover(error);
    };
    stage.listeners.push(({ messages }) => {
      showProgress();
      this.recovering = false;
      this.lastLoad = "";
      for (const message of messages) tell(message);
    });
    byId("cancel", HTMLButtonElement).addEventListener("click", () => {
      stage.engine.stop(CANCELLED);
    });
  }

  readonly onProgress = (line: string): void => {
    this.lastLoad = line.slice(0, line.lastIndexOf(":"));
    showProgress(line);
  };

  follow(link: Values): Promise<void> {
    return this.inTurn(async () => {
      const scene = "scene" in link ? this.sceneLike(link.scene, this.files) : "";
      this.awaited = scene === undefined ? link : undefined;
      if (scene !== undefined) await this.stage.ask({ type: "link", link: { ...link, scene } });
      else tell(`This link is a view of ${link.scene}. Open that file here to see it.`);
    });
  }

  open(given: NamedFile[]): Promise<void> {
    return this.inTurn(async () => {
      if (given.length === 0) {
        tell("There are no files in that folder.");
        return;
      }
      // A screenshot or a camera path may belong to the scene that is open, so its files stay.
      const adds = given.every(({ path }) => /\.(png|path)$/i.test(path));
      const all = [...(adds ? this.files : []), ...given];
      const files = [...new Map(all.map((file) => [file.path, file])).values()];
      const scenes = await this.stage.engine.call("mount", files);
      const state = await this.stage.ask(this.inputToOpen(given, adds ? [] : scenes));
      // If none of several scenes could be chosen for the user, the others can still be tried.
      if (state && (state.opened || adds || (scenes.length > 1 && this.files.length === 0))) {
        this.files = files;
        this.scenes = scenes;
      } else {
        await this.stage.engine.call("mount", this.files);
      }
      if (state?.opened) this.awaited = undefined;
      this.stage.canvas.scrollIntoView({ block: "nearest" });
    });
  }

  /** Opens another of the scenes among the files, or another level of the PAK that is open. */
  choose(kind: "scene" | "map", name: string): Promise<void> {
    return this.inTurn(async () => {
      const link: Values = { ...this.stage.state?.view?.link, map: name, camera: "1" };
      for (const part of ["eye", "target", "up", "fov"]) Reflect.deleteProperty(link, part);
      await this.stage.ask(
        kind === "map" ? { type: "link", link } : { type: "open", files: [name] },
      );
    });
  }

  private sceneLike(wanted: string, files: NamedFile[]): string | undefined {
    const paths = files.map(({ path }) => path);
    return paths.includes(wanted) ? wanted : paths.find((path) => nameIn(path) === nameIn(wanted));
  }

  private inputToOpen(given: NamedFile[], scenes: string[]): Input {
    const scene = this.awaited && this.sceneLike(this.awaited.scene, given);
    if (scene) return { type: "link", link: { ...this.awaited, scene } };
    // A folder may have thousands of files. If some are scenes by name, the rest need not be read.
    const paths = given.map(({ path }) => path);
    const likely = [...scenes, ...paths.filter((path) => path.endsWith(".path"))];
    return { type: "open", files: scenes.length > 0 ? likely : paths };
  }

  private inTurn(work: () => Promise<void>): Promise<void> {
    return (this.turn = this.turn.then(async () => {
      clearMessages();
      await work().catch(this.stage.onFailure);
      this.onOpened?.();
    }));
  }

  private recover(error: unknown): void {
    showProgress();
    const reason = error instanceof Error ? error.message : String(error);
    const what = this.lastLoad ? `Opening ${this.lastLoad}` : "Drawing";
    if (!(error instanceof Stopped)) tell(reason);
    else if (reason === CANCELLED) tell(`${what} was cancelled.`);
    else tell(`${what} has failed. It may need more memory than the browser gives. (${reason})`);
    if (!(error instanceof Stopped) || (this.recovering && !this.stage.state)) return;

    // If going back has failed too, only the bundled scene is left to try.
    if (this.recovering) this.stage.state = undefined;
    this.recovering = true;
    this.stage.engine = new Engine(this.program, this.onProgress);
    this.stage.engine.call("mount", this.files).catch(() => undefined);
    this.stage.send({ type: "link", link: this.stage.state?.view?.link ?? {} });
  }
}
