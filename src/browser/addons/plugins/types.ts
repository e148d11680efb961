import type { Hook } from '../../core/seam.js';
import type { AddAction, Untyped } from '../../core/types.js';
import type { ToolboxAdders } from '../toolbox/types.js';

/** A number, or text such as `'1.2.0'`. */
export type Version = number | string;

export type Options = Record<string, Untyped>;

/** Hooks added through it are removed when it is deactivated. */
export interface Plugin<O extends Options = Options, Services = Options> extends ToolboxAdders {
  readonly name: string;
  readonly active: boolean;
  /** The defaults, then what was saved, then what the config filter changed. */
  readonly options: O;
  addAction: AddAction;
  addActionEX: AddAction;
  /** Made on first use, then shared. */
  service<Name extends keyof Services>(name: Name): Services[Name];
  /** Says whether the changes reached storage. They hold for this page either way. */
  saveOptions(changes: Partial<O>): boolean;
  activate(): void;
  deactivate(): void;
  /** Deactivates it, and deletes what it stored. */
  uninstall(): void;
}

export interface PluginDefinition<O extends Options = Options, Services = Options> {
  name: string;
  /** Of its stored options. Default 1. */
  version?: Version;
  /** It starts once these are active, and stops when one of them does. */
  requires?: string[];
  options?: O;
  services?: { [Name in keyof Services]: (plugin: Plugin<O>) => Services[Name] };
  setup?(plugin: Plugin<O, Services>): unknown;
  /** Runs once in each browser. */
  install?(plugin: Plugin<O, Services>): unknown;
  /** `fromVersion` is whatever an earlier release of the plugin gave as its version. */
  upgrade?(plugin: Plugin<O, Services>, fromVersion: Untyped): unknown;
  deactivate?(plugin: Plugin<O, Services>): unknown;
  uninstall?(plugin: Plugin<O, Services>): unknown;
}

export interface PluginsService {
  /** The name of the plugin that added it. */
  ownerOf(hook: Hook): string | undefined;
}

export interface PluginsApi {
  /** @example hooks.use({ name: 'reading-list', setup(plugin) { plugin.addAction('addNote', onNote); } }); */
  use<O extends Options, Services>(definition: PluginDefinition<O, Services>): Plugin<O, Services>;
  plugin(name: string): Plugin | undefined;
}
