// Follows a file from its top to its end, with its imports and exports.
import type { AnyNode, ExportNamedDeclaration, ImportDeclaration, Program } from 'acorn';
import { keyOf } from '../../rewrite/scan/syntax.js';
import { TRUNK } from './branches.js';
import { followStatement, hoistBlock, hoistVars, namesDeclaredBy } from './statements.js';
import type { Tracer } from './tracer.js';
import {
  copyMembers,
  getMember,
  isNothing,
  only,
  type Scope,
  type Script,
  type Structure,
  setMember,
  structure,
  type Value,
} from './values.js';
import { declare, innerScope, readName } from './variables.js';

/** As CommonJS has it: what the file gives is under `exports`. */
export const newModule = (): Structure =>
  structure('object', [['exports', only(structure('object', [], TRUNK))]], TRUNK);

export const exportsOf = (module: Structure): Value => getMember(only(module), 'exports', TRUNK);

const nameIn = (node: AnyNode): string => keyOf(node, false) ?? '';

function importedFrom(script: Script, specifier: unknown, name: string): Value {
  const whole = script.load(String(specifier));
  if (name === '*') return whole;
  const part = getMember(whole, name, TRUNK);
  return name === 'default' && part.every(({ thing }) => isNothing(thing)) ? whole : part;
}

function declareImports({ source, specifiers }: ImportDeclaration, { variables, script }: Scope): void {
  for (const specifier of specifiers) {
    const isWhole = specifier.type === 'ImportNamespaceSpecifier';
    const name = 'imported' in specifier ? nameIn(specifier.imported) : isWhole ? '*' : 'default';
    const imported = (): Value => importedFrom(script, source.value, name);
    variables.set(specifier.local.name, { cell: [], isReassignable: false, imported });
  }
}

function namedExports(tracer: Tracer, node: ExportNamedDeclaration, scope: Scope): [string, Value][] {
  const { declaration, specifiers, source } = node;
  if (declaration) return namesDeclaredBy(declaration).map((name) => [name, readName(tracer, name, scope)]);
  return specifiers.map(({ local, exported }) => [
    nameIn(exported),
    source ? importedFrom(scope.script, source.value, nameIn(local)) : readName(tracer, nameIn(local), scope),
  ]);
}

/** A page or a component may have several programs, which share their variables. */
export function followFile(tracer: Tracer, programs: Program[], script: Script, module: Structure): void {
  const outer: Scope = { parent: undefined, variables: new Map(), script };
  declare(outer, 'module', false).cell.push({ branch: TRUNK, value: only(module) });
  declare(outer, 'exports', false).cell.push({ branch: TRUNK, value: exportsOf(module) });
  const exported = exportsOf(module)[0]?.thing as Structure;
  const scope = innerScope(outer);
  const statements = programs.flatMap(({ body }) => body);
  for (const program of programs) hoistVars(tracer, program, scope);
  hoistBlock(tracer, statements, scope);
  if (!statements.some(({ type }) => /^(Import|Export)/.test(type)))
    for (const [name, variable] of scope.variables) tracer.addGlobal(name, variable);
  for (const node of statements) if (node.type === 'ImportDeclaration') declareImports(node, scope);

  for (const node of statements) {
    if (node.type === 'ExportDefaultDeclaration') {
      const [name] = namesDeclaredBy(node.declaration);
      if (name) followStatement(tracer, node.declaration, scope);
      const value = name ? readName(tracer, name, scope) : tracer.evaluate(node.declaration, scope);
      setMember(exported, 'default', value, TRUNK);
    } else if (node.type === 'ExportNamedDeclaration') {
      if (node.declaration) followStatement(tracer, node.declaration, scope);
    } else if (node.type === 'ExportAllDeclaration') {
      const all = script.load(String(node.source.value));
      if (node.exported) setMember(exported, nameIn(node.exported), all, TRUNK);
      else copyMembers(exported, all, TRUNK);
    } else if (node.type !== 'ImportDeclaration') followStatement(tracer, node, scope);
  }
  for (const node of statements.filter((each) => each.type === 'ExportNamedDeclaration'))
    for (const [name, value] of namedExports(tracer, node, scope)) setMember(exported, name, value, TRUNK);
}
