// Finds the messages that a project's source sends. It runs none of the code.
import type { AnyNode } from 'acorn';
import { firstOf } from '../../engine/words.js';
import { isMarkup } from '../../init/source-files.js';
import { ADDON_OF_GLOBAL } from '../../rewrite/scan/addons.js';
import { lineFinder } from '../../rewrite/scan/syntax.js';
import { type Field, type Message, newRelicFieldsOf } from '../messages.js';
import { answerOf, type Listener, ourFunctions } from './api.js';
import type { ProjectFile } from './blocks.js';
import { type Branch, perhaps, TRUNK } from './branches.js';
import { HelpersByName } from './by-name.js';
import { FULL_EFFORT, MAX_STEPS_IN_ALL, MAX_THINGS_IN_ALL, maxThingsAfter, SMALL_EFFORT } from './effort.js';
import { evaluate } from './expressions.js';
import { Library } from './library.js';
import { exportsOf, followFile, newModule } from './modules.js';
import { followCall } from './statements.js';
import { type Arguments, type Call, type Tracer, within } from './tracer.js';
import {
  type Closure,
  getMember,
  isStructure,
  mapOptions,
  named,
  only,
  type Scope,
  type Script,
  type Structure,
  type Thing,
  UNKNOWN,
  type Value,
  type Variable,
} from './values.js';

const MAX_CALL_DEPTH = 12;
/** How many calls of one function may be running, as when a wrapper is around another of its kind. */
const MAX_REENTRIES = 2;

/** Why some code is being followed. */
interface Occasion {
  /** The one that it started in. */
  readonly file: Pick<ProjectFile, 'label' | 'text'>;
  /** The hooked function that sets it off. */
  readonly target?: string | undefined;
  /** Where there is none: the innermost function with a name that is called from somewhere unseen. */
  readonly entry?: string | undefined;
  /** The functions that it supposes to be called from somewhere unseen, the innermost last. */
  readonly supposed: Closure[];
  /** The functions whose calls it is inside. */
  readonly callers: Closure[];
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
  fresh = new Set<Thing>();
  readonly callOurs = ourFunctions(this, this);
  private occasion: Occasion = { file: { label: '', text: '' }, supposed: [], callers: [] };
  /** The labels of the files in which a limit was met. */
  private readonly givenUp = new Set<string>();
  private steps = 0;
  private stepsInAll = 0;
  private thingsLeft = Infinity;
  private thingsInAll = 0;
  /** The functions that name a sender. */
  private readonly sending = new WeakSet<AnyNode>();
  private readonly helpers = new HelpersByName();
  private readonly jobCounts = new Map<AnyNode, number>();
  private readonly modules = new Map<ProjectFile, Structure>();
  /** Each file's exports and globals, until their writers have been followed. */
  private readonly shared = new Map<ProjectFile, string[]>();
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
      warnings: [
        ...this.library.warnings,
        ...this.helpers.warnings(),
        ...(this.givenUp.size ? [aboutGivingUp([...this.givenUp].sort())] : []),
      ],
    };
  }

  evaluate(node: AnyNode, scope: Scope, name?: string): Value {
    const value = evaluate(this, node, scope, name);
    this.thingsInAll += value.length;
    this.thingsLeft -= value.length;
    if (this.thingsLeft < 0) throw new RangeError();
    return value;
  }

  call(callee: Value, args: Arguments, self?: Value): Value {
    const outer = this.occasion;
    return mapOptions(callee, (thing) => {
      if (thing.kind !== 'function') return UNKNOWN;
      if (outer.callers.filter(({ node }) => node === thing.node).length === MAX_REENTRIES) return UNKNOWN;
      if (outer.callers.length > MAX_CALL_DEPTH || !this.mayGoOn(thing.node, thing.scope)) return UNKNOWN;
      if (!outer.supposed.some(({ use }) => use === thing.use)) thing.use.isCalled = true;
      this.occasion = { ...outer, callers: [...outer.callers, thing] };
      const result = followCall(this, thing, args, self);
      this.occasion = outer;
      return result;
    });
  }

  addHook(target: string, follow: () => void): void {
    this.addJob({ ...this.occasion, target, follow });
  }

  callLater(closure: Closure, supposed = this.occasion.supposed): void {
    const { node, scope, name: entry = this.occasion.entry } = closure;
    const count = (this.jobCounts.get(node) ?? 0) + 1;
    this.jobCounts.set(node, count);
    const follow = (): void => {
      if (this.sending.has(node) || this.thingsInAll < MAX_THINGS_IN_ALL) this.call(only(closure), [undefined]);
    };
    if (count <= this.effortFor([node]).jobs) this.addJob({ ...this.occasion, entry, supposed, follow });
    else if (this.sending.has(node)) this.givenUp.add(scope.script.label);
  }

  callByName(path: readonly string[], { node, scope, args }: Call): boolean {
    const name = path.at(-1) ?? '';
    if (!this.library.mayBeHelper(path)) return false;
    // Only a framework that imports by itself, as Nuxt does, leaves a name with no declaration.
    if (path.length === 1) this.addJob({ ...this.occasion, follow: () => this.call(this.helpers.named(name), args) });
    else this.helpers.doubt(name, placeOf(node, scope.script));
    return path.length === 1;
  }

  noteFunction(closure: Closure): void {
    const { node, scope } = closure;
    if (this.library.maySend(scope.script.code.slice(node.start, node.end))) {
      this.sending.add(node);
      this.helpers.add(closure);
    }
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
    const effort = target || isTopLevel ? FULL_EFFORT : this.effortFor([node, ...callers.map((each) => each.node)]);
    this.stepsInAll += effort === FULL_EFFORT ? 1 : 0;
    if (++this.steps <= effort.steps) return true;
    if (this.sending.has(node)) this.givenUp.add(scope.script.label);
    return false;
  }

  isTracking(): boolean {
    const { target, callers, supposed } = this.occasion;
    return (
      target !== undefined || callers.some((each) => ADDON_OF_GLOBAL.has(each.name ?? '') && !supposed.includes(each))
    );
  }

  onMessage(message: Pick<Message, 'vendor' | 'kind' | 'name' | 'fields'>, { node, scope }: Call): void {
    const cause = this.occasion.target ?? this.occasion.entry;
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
    jobs.push({ ...job, branch: this.branch, isTopLevel: false });
  }

  private followJobs(): void {
    this.laterJobs = [];
    this.jobCounts.clear();
    this.stepsInAll = 0;
    for (let [first, later] = [0, 0]; first < this.firstJobs.length || later < this.laterJobs.length; ) {
      const job = (first < this.firstJobs.length ? this.firstJobs[first++] : this.laterJobs[later++]) as Job;
      if (isStillSupposed(job)) this.run({ ...job, branch: perhaps(job.branch) });
    }
  }

  private run(job: Job): void {
    const { occasion, steps, fresh, thingsLeft } = this;
    [this.occasion, this.steps, this.fresh] = [job, 0, new Set()];
    this.thingsLeft = maxThingsAfter(this.thingsInAll, job.target !== undefined);
    try {
      within(this, job.branch, job.follow);
    } catch (error) {
      if (!(error instanceof RangeError)) throw error;
      if (job.target || this.library.maySend(job.file.text)) this.givenUp.add(job.file.label);
    }
    [this.occasion, this.steps, this.fresh, this.thingsLeft] = [occasion, steps, fresh, thingsLeft];
  }

  /** With the files that write to what it shares. What those declare would lead on through the whole site. */
  private load(file: ProjectFile): Structure {
    const module = this.follow(file);
    for (const name of this.shared.get(file)?.splice(0) ?? [])
      for (const writer of this.library.writingTo(name)) this.follow(writer);
    return module;
  }

  private follow(file: ProjectFile): Structure {
    const known = this.modules.get(file);
    if (known) return known;
    const module = newModule();
    this.modules.set(file, module);
    const globalsBefore = this.variables.size;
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
    // A visitor is on one page, so what that writes replaces nothing for the others.
    const branch = isMarkup(file.source) ? perhaps(TRUNK) : TRUNK;
    this.run({ file, supposed: [], callers: [], isTopLevel: true, branch, follow });
    const exported = exportsOf(module).flatMap(({ thing }) => (isStructure(thing) ? [...thing.members.keys()] : []));
    this.shared.set(file, [...exported, ...[...this.variables.keys()].slice(globalsBefore)]);
    return module;
  }
}

/** Once a function is seen to be called, its real arguments count in place of unknown ones. */
const isStillSupposed = ({ supposed }: Occasion): boolean => supposed.every(({ use }) => !use.isCalled);

export const traceSource = (files: ProjectFile[]): Source => new ProjectTracer(new Library(files)).trace();
