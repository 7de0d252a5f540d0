/** A machine of any platform, with the given programs and answers. */

import type { Command, Host, Outcome } from "../src/launch/host";
import type { Workspace } from "../src/launch/programs";

export const NO_FOLDER: Workspace = { trusted: true, folders: [] };

export class FakeHost implements Host {
  readonly home: string;
  readonly ran: Command[] = [];
  answer: (command: Command) => Outcome = () => ({ ok: true, output: "Python 3.12\n" });

  constructor(
    readonly platform: NodeJS.Platform,
    readonly searchPath: string,
    private readonly programs: string[],
  ) {
    this.home = platform === "win32" ? "C:\\Users\\Ann Lee" : "/home/ann";
  }

  async isProgram(file: string): Promise<boolean> {
    return this.programs.includes(file);
  }

  async run(command: Command): Promise<Outcome> {
    this.ran.push(command);
    return this.answer(command);
  }
}
