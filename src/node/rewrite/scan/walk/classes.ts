import type { AnyNode, Class, MethodDefinition } from 'acorn';
import { stringLiteral } from '../../escape.js';
import { type Construction, constructionOf, type Written } from '../constructors.js';
import { decoratorRecipe, methodShellRecipe } from '../decorated.js';
import type { Context, Found, Frame } from '../notes.js';
import { accessOf, classMemberRecipe, privateMethodRecipe } from '../recipes.js';
import { type Label, member } from '../scopes.js';
import { decoratorsOf, forEachChild, keyOf } from '../syntax.js';
import type { Recipe } from '../types.js';
import { asAccessor, visitFunction } from './functions.js';
import { declareAll, defaultLabel, type Walk } from './walk.js';

type ClassNode = Class & AnyNode;

/** Reads no getter that a decorator may have put in its place. */
function methodAnnouncement({ id, end, type }: ClassNode, method: MethodDefinition, key: string): Recipe[] {
  if (!id || type !== 'ClassDeclaration') return [];
  const home = id.name + (method.static ? '' : '.prototype');
  const reference = `(({}).constructor.getOwnPropertyDescriptor(${home},${stringLiteral(key)})||{}).value`;
  return [{ type: 'announcement', start: end, reference }];
}

function methodRecipes(
  node: ClassNode,
  method: MethodDefinition,
  key: string,
  frame: Frame | undefined,
  source: string,
): Recipe[] {
  if (method.key.type === 'PrivateIdentifier') return [privateMethodRecipe(method, key)];
  const shell = decoratorsOf(node).length > 0 && methodShellRecipe(method.value, frame, source);
  if (shell) return [shell, ...methodAnnouncement(node, method, key)];
  return [classMemberRecipe(node, (method.static ? '' : '.prototype') + accessOf(key))];
}

function visitMethod(walk: Walk, node: ClassNode, method: MethodDefinition, label: Label, context: Context): void {
  const key = label.keys.at(-1) as string;
  const self = { ...label, keys: label.keys.slice(0, -1), isLoose: true };
  const found: Found = { label, node: method, form: 'class method' };
  walk.notes.keys.add(key);
  walk.notes.found.push(found);
  const frame = visitFunction(walk, method.value, context, label, self);
  const decorator = decoratorRecipe(method);
  if (method.kind === 'get' || method.kind === 'set')
    Object.assign(found, asAccessor(walk, method.kind, method.value, frame));
  if (decorator) found.recipes = [decorator];
  else found.recipes ??= methodRecipes(node, method, key, frame, walk.notes.source);
}

function visitMembers(walk: Walk, node: ClassNode, owner: Label, context: Context): Construction {
  let written: Written | undefined;
  for (const element of node.body.body) {
    const isStatic = element.type === 'StaticBlock' || element.static;
    const home = isStatic ? owner : member(owner, 'prototype');
    const self = { ...home, isLoose: true };
    const inside = { ...context, frame: {}, self, statementEnd: element.end };
    const key = 'key' in element ? keyOf(element.key, element.computed) : undefined;
    if (element.type === 'StaticBlock') walk.visit(element, inside);
    else if (key === undefined || !element.value) {
      // A computed key belongs to the code around the class.
      forEachChild(element, (child) => walk.visit(child, child === element.key ? context : inside));
    } else if (element.type === 'PropertyDefinition') {
      walk.notes.keys.add(key);
      const label = member(isStatic ? home : self, key);
      walk.hold(element.value, inside, {
        label,
        form: 'class field',
        nameAt: element.start,
        inferredName: key,
        self,
        isField: !isStatic,
      });
    } else if (element.value.body) {
      if (element.kind === 'constructor')
        written = { node: element.value, frame: visitFunction(walk, element.value, context, owner, self) };
      else visitMethod(walk, node, element, member(home, key), context);
    }
  }
  const { isNamespace, owner: around } = context.scope;
  return constructionOf(node, written, walk.notes.source, !!isNamespace && around?.root === node.id?.name);
}

export function visitClass(walk: Walk, node: ClassNode, context: Context, held: Label | undefined): Construction {
  // TypeScript's `declare class` is only a type.
  if ((node as { declare?: boolean }).declare) return {};
  const { scope } = context;
  const name = node.id?.name;
  const isDeclaration = node.type === 'ClassDeclaration';
  const unnamed = isDeclaration ? defaultLabel(context) : { scope, root: undefined, keys: name ? [name] : [] };
  const owner = held ?? (isDeclaration && name ? { scope, root: name, keys: [] } : unnamed);
  const found: Found = { label: owner, node, form: 'class' };
  if (isDeclaration) {
    for (const binding of declareAll(walk, node.id ?? null, scope, 'class')) binding.value = node;
    walk.notes.found.push(found);
  }
  walk.visit(node.superClass, context);
  const construction = visitMembers(walk, node, owner, context);
  const { inside, obstacle } = construction;
  const after: Recipe[] = name
    ? [{ type: inside ? 'announcement' : 'statement', start: node.end, reference: name }]
    : [];
  if (obstacle) found.obstacle = obstacle;
  else found.recipes = [...(inside ?? []), ...after];
  return construction;
}
