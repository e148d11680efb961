// Finds the messages that a project's source sends. It runs none of the code.
import type { AnyNode } from 'acorn';
import { lineFinder } from '../../rewrite/scan/syntax.js';
import { type Field, type Message, newRelicFieldsOf } from '../messages.js';
import type { ProjectFile } from '../project.js';
import { answerOf, type Listener, ourFunctions } from './api.js';
import { type Branch, perhaps, TRUNK } from './branches.js';
import { evaluate } from './expressions.js';
import { Library } from './library.js';
import { exportsOf, followFile, newModule } from './modules.js';
import { followCall } from './statements.js';
import { type Arguments, type Call, type Tracer, within } from './tracer.js';
import {
  type Closure,
  getMember,
  mapOptions,
  named,
  only,
  type Scope,
  type Script,
  type Structure,
  UNKNOWN,
  type Value,
  type Variable,
} from './values.js';

const MAX_CALL_DEPTH = 12;
/** Calls and turns of loops, in one file's top level or one hook. */
const MAX_STEPS = 20_000;
/** A function that names no sender is followed only for what it assigns. */
const MAX_IDLE_STEPS = 20;

/** Why some code is being followed. */
interface Occasion {
  /** The file that it started in. */
  readonly label: string;
  /** The hooked function that sets it off. */
  readonly target?: string | undefined;
  /** The functions that it supposes to be called from somewhere unseen, the innermost last. */
  readonly supposed: Closure[];
  /** The functions whose calls it is inside. */
  readonly callers: AnyNode[];
  readonly isTopLevel?: boolean;
}

interface Job extends Occasion {
  readonly branch: Branch;
  readonly steps: number;
  follow(): void;
}

export interface Source {
  readonly messages: Message[];
  /** Each value that was given to `hooks.configure`. */
  readonly settings: Value;
  /** What the setting `newrelic.attributes` adds to each message. */
  readonly attributes: Field[];
  readonly warnings: string[];
}

const placeOf = ({ start }: AnyNode, { label, lineAt }: Script): string => `${label}:${lineAt(start)}`;

class ProjectTracer implements Tracer, Listener {
  branch = TRUNK;
  readonly callOurs = ourFunctions(this, this);
  private occasion: Occasion = { label: '', supposed: [], callers: [] };
  private stepsLeft = MAX_STEPS;
  private readonly modules = new Map<ProjectFile, Structure>();
  private readonly variables = new Map<string, Variable[]>();
  /** Those that the top level of a file has left, which each round starts from. */
  private readonly firstJobs: Job[] = [];
  private laterJobs: Job[] = [];
  private sent: [Message, Occasion][] = [];
  private settings: Value = [];

  constructor(private readonly library: Library) {}

  trace(): Source {
    for (const file of this.library.starts()) this.load(file);
    // A hook may read what a later one assigns, so the first round is only for the assignments.
    this.followJobs();
    this.sent = this.sent.filter(([, { isTopLevel }]) => isTopLevel);
    this.followJobs();
    const given = getMember(getMember(this.settings, 'newrelic', TRUNK), 'attributes', TRUNK);
    this.stepsLeft = MAX_STEPS;
    return {
      attributes: newRelicFieldsOf(answerOf(this, given, []), [TRUNK]),
      messages: this.sent.filter(([, occasion]) => isStillSupposed(occasion)).map(([message]) => message),
      settings: this.settings,
      warnings: [...this.library.warnings],
    };
  }

  evaluate(node: AnyNode, scope: Scope, name?: string): Value {
    return evaluate(this, node, scope, name);
  }

  call(callee: Value, args: Arguments, self?: Value): Value {
    const outer = this.occasion;
    return mapOptions(callee, (thing) => {
      if (thing.kind !== 'function' || outer.callers.includes(thing.node)) return UNKNOWN;
      if (outer.callers.length > MAX_CALL_DEPTH || !this.mayGoOn(thing.node, thing.scope)) return UNKNOWN;
      if (!outer.supposed.some(({ use }) => use === thing.use)) thing.use.isCalled = true;
      this.occasion = { ...outer, callers: [...outer.callers, thing.node] };
      const result = followCall(this, thing, args, self);
      this.occasion = outer;
      return result;
    });
  }

  later(follow: () => void, target = this.occasion.target): void {
    this.addJob({ ...this.occasion, target, follow, steps: MAX_STEPS });
  }

  noteFunction(closure: Closure): void {
    const { node, scope } = closure;
    const steps = this.library.maySend(scope.script.code.slice(node.start, node.end)) ? MAX_STEPS : MAX_IDLE_STEPS;
    const supposed = [...this.occasion.supposed, closure];
    this.addJob({ ...this.occasion, supposed, steps, follow: () => this.call(only(closure), [undefined]) });
  }

  globals(name: string): Variable[] {
    for (const file of this.library.declaring(name)) this.load(file);
    return this.variables.get(name) ?? [];
  }

  addGlobal(name: string, variable: Variable): void {
    this.variables.set(name, [...(this.variables.get(name) ?? []), variable]);
  }

  mayGoOn(node: AnyNode, { script }: Scope): boolean {
    if (this.stepsLeft-- > 0) return true;
    if (this.library.maySend(script.code.slice(node.start, node.end)))
      this.library.warnings.add(`${placeOf(node, script)} is reached too often to follow, so events may be missing.`);
    return false;
  }

  isInHook(): boolean {
    return this.occasion.target !== undefined;
  }

  onMessage(message: Pick<Message, 'vendor' | 'kind' | 'name' | 'fields'>, { node, scope }: Call): void {
    const { target, supposed } = this.occasion;
    const cause = target ?? supposed.findLast(({ name }) => name)?.name;
    this.sent.push([{ ...message, cause, place: placeOf(node, scope.script) }, this.occasion]);
  }

  onSettings(settings: Value): void {
    this.settings = [...this.settings, ...settings];
  }

  private addJob(job: Omit<Job, 'branch'>): void {
    const jobs = job.isTopLevel ? this.firstJobs : this.laterJobs;
    jobs.push({ ...job, branch: perhaps(this.branch), isTopLevel: false });
  }

  private followJobs(): void {
    this.laterJobs = [];
    for (let [first, later] = [0, 0]; first < this.firstJobs.length || later < this.laterJobs.length; ) {
      const job = (first < this.firstJobs.length ? this.firstJobs[first++] : this.laterJobs[later++]) as Job;
      if (isStillSupposed(job)) this.run(job);
    }
  }

  private run(job: Job): void {
    const { occasion, stepsLeft } = this;
    [this.occasion, this.stepsLeft] = [job, job.steps];
    try {
      within(this, job.branch, job.follow);
    } catch (error) {
      if (!(error instanceof RangeError)) throw error;
      this.library.warnings.add(`${job.label} is nested too deeply to follow, so events may be missing.`);
    }
    [this.occasion, this.stepsLeft] = [occasion, stepsLeft];
  }

  private load(file: ProjectFile): Structure {
    const known = this.modules.get(file);
    if (known) return known;
    const module = newModule();
    this.modules.set(file, module);
    const script: Script = {
      label: file.label,
      code: file.text,
      lineAt: lineFinder(file.text),
      load: (specifier) => {
        if (/^sitehooks(\/|$)/.test(specifier)) return named();
        const imported = this.library.imported(specifier, file);
        return imported ? exportsOf(this.load(imported)) : UNKNOWN;
      },
    };
    const follow = (): void => followFile(this, this.library.programsOf(file), script, module);
    this.run({
      label: file.label,
      supposed: [],
      callers: [],
      isTopLevel: true,
      branch: TRUNK,
      steps: MAX_STEPS,
      follow,
    });
    return module;
  }
}

/** Once a function is seen to be called, its real arguments count in place of unknown ones. */
const isStillSupposed = ({ supposed }: Occasion): boolean => supposed.every(({ use }) => !use.isCalled);

export const traceSource = (files: ProjectFile[]): Source => new ProjectTracer(new Library(files)).trace();
