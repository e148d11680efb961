// Finds the messages that a project's source sends. It runs none of the code.
import type { AnyNode } from 'acorn';
import { firstOf } from '../../engine/words.js';
import { lineFinder } from '../../rewrite/scan/syntax.js';
import { type Field, type Message, newRelicFieldsOf } from '../messages.js';
import { answerOf, type Listener, ourFunctions } from './api.js';
import type { ProjectFile } from './blocks.js';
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
/** Past this many in one round, only hooks and the files' top levels get the full effort. */
const MAX_STEPS_IN_ALL = 20_000;
/** `steps` are the calls and turns of loops in one job. `jobs` are those for one function, in one round. */
const FULL_EFFORT = { steps: 20_000, jobs: 1000 };
/** A function that names no sender is followed only for what it assigns. */
const SMALL_EFFORT = { steps: 20, jobs: 2 };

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

const aboutGivingUp = (labels: string[]): string =>
  `${firstOf(labels, 'file')} is too intricate to follow all the way, so events may be missing. Accept journeys that send them.`;

class ProjectTracer implements Tracer, Listener {
  branch = TRUNK;
  readonly callOurs = ourFunctions(this, this);
  private occasion: Occasion = { label: '', supposed: [], callers: [] };
  /** The labels of the files in which a limit was met. */
  private readonly givenUp = new Set<string>();
  private steps = 0;
  private stepsInAll = 0;
  /** The functions that name a sender. */
  private readonly sending = new WeakSet<AnyNode>();
  private readonly jobCounts = new Map<AnyNode, number>();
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
    this.steps = 0;
    return {
      attributes: newRelicFieldsOf(answerOf(this, given, []), [TRUNK]),
      messages: this.sent.filter(([, occasion]) => isStillSupposed(occasion)).map(([message]) => message),
      settings: this.settings,
      warnings: [...this.library.warnings, ...(this.givenUp.size ? [aboutGivingUp([...this.givenUp].sort())] : [])],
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

  addHook(target: string, follow: () => void): void {
    this.addJob({ ...this.occasion, target, follow });
  }

  callLater(closure: Closure, supposed = this.occasion.supposed): void {
    const { node, scope } = closure;
    const count = (this.jobCounts.get(node) ?? 0) + 1;
    this.jobCounts.set(node, count);
    if (count <= this.effortFor([node]).jobs)
      this.addJob({ ...this.occasion, supposed, follow: () => this.call(only(closure), [undefined]) });
    else if (this.sending.has(node)) this.givenUp.add(scope.script.label);
  }

  noteFunction(closure: Closure): void {
    const { node, scope } = closure;
    if (this.library.maySend(scope.script.code.slice(node.start, node.end))) this.sending.add(node);
    this.callLater(closure, [...this.occasion.supposed, closure]);
  }

  globals(name: string): Variable[] {
    for (const file of this.library.declaring(name)) this.load(file);
    return this.variables.get(name) ?? [];
  }

  addGlobal(name: string, variable: Variable): void {
    this.variables.set(name, [...(this.variables.get(name) ?? []), variable]);
  }

  mayGoOn(node: AnyNode, scope: Scope): boolean {
    const { target, isTopLevel, callers } = this.occasion;
    const effort = target || isTopLevel ? FULL_EFFORT : this.effortFor([node, ...callers]);
    this.stepsInAll += effort === FULL_EFFORT ? 1 : 0;
    if (++this.steps <= effort.steps) return true;
    if (this.sending.has(node)) this.givenUp.add(scope.script.label);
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

  private effortFor(functions: AnyNode[]): typeof FULL_EFFORT {
    const maySend = functions.some((each) => this.sending.has(each));
    return maySend && this.stepsInAll < MAX_STEPS_IN_ALL ? FULL_EFFORT : SMALL_EFFORT;
  }

  private addJob(job: Omit<Job, 'branch'>): void {
    const jobs = job.isTopLevel ? this.firstJobs : this.laterJobs;
    jobs.push({ ...job, branch: perhaps(this.branch), isTopLevel: false });
  }

  private followJobs(): void {
    this.laterJobs = [];
    this.jobCounts.clear();
    this.stepsInAll = 0;
    for (let [first, later] = [0, 0]; first < this.firstJobs.length || later < this.laterJobs.length; ) {
      const job = (first < this.firstJobs.length ? this.firstJobs[first++] : this.laterJobs[later++]) as Job;
      if (isStillSupposed(job)) this.run(job);
    }
  }

  private run(job: Job): void {
    const { occasion, steps } = this;
    [this.occasion, this.steps] = [job, 0];
    try {
      within(this, job.branch, job.follow);
    } catch (error) {
      if (!(error instanceof RangeError)) throw error;
      this.givenUp.add(job.label);
    }
    [this.occasion, this.steps] = [occasion, steps];
  }

  private load(file: ProjectFile): Structure {
    const known = this.modules.get(file);
    if (known) return known;
    const module = newModule();
    this.modules.set(file, module);
    const imports = new Map<string, ProjectFile | undefined>();
    const script: Script = {
      label: file.label,
      code: file.text,
      lineAt: lineFinder(file.text),
      load: (specifier) => {
        if (/^sitehooks(\/|$)/.test(specifier)) return named();
        if (!imports.has(specifier)) imports.set(specifier, this.library.imported(specifier, file));
        const imported = imports.get(specifier);
        return imported ? exportsOf(this.load(imported)) : UNKNOWN;
      },
    };
    const follow = (): void => followFile(this, this.library.programsOf(file), script, module);
    this.run({ label: file.label, supposed: [], callers: [], isTopLevel: true, branch: TRUNK, follow });
    return module;
  }
}

/** Once a function is seen to be called, its real arguments count in place of unknown ones. */
const isStillSupposed = ({ supposed }: Occasion): boolean => supposed.every(({ use }) => !use.isCalled);

export const traceSource = (files: ProjectFile[]): Source => new ProjectTracer(new Library(files)).trace();
