// One pass over the tree, which gives each function the label of the place that holds it.
import type {
  AnyNode,
  AssignmentExpression,
  CallExpression,
  Class,
  Function as FunctionNode,
  ImportDeclaration,
  ObjectExpression,
  Program,
  VariableDeclaration,
} from 'acorn';
import { type Context, type Findings, type Found, type Frame, labelOf } from './findings.js';
import { noteInspection } from './inspection.js';
import { MAX_DEPTH, tooDeep } from './parse.js';
import { accessOf, classMemberRecipe, valueRecipe } from './recipes.js';
import { type Binding, childScope, declare, GLOBAL_OBJECTS, type Label, member, type Scope } from './scopes.js';
import {
  bare,
  boundNames,
  forEachChild,
  isFunctionExpression,
  isFunctionValue,
  keyOf,
  pathOf,
  stringOf,
} from './syntax.js';

const ASSIGNING = new Set(['=', '||=', '??=', '&&=']);
const OPAQUE_VALUES = new Set(['CallExpression', 'ConditionalExpression', 'LogicalExpression', 'MemberExpression']);
const ENDING_IN_A_VALUE = new Set([
  'ExpressionStatement',
  'ReturnStatement',
  'ThrowStatement',
  'ExportDefaultDeclaration',
]);
const ACCESSOR = 'it is a getter or a setter';

/** Where a value is put. */
interface Holder {
  readonly label: Label;
  readonly form: string;
  readonly inferredName?: string | undefined;
  /** What `this` is called inside a function put here. */
  readonly self?: Label | undefined;
  readonly isField?: boolean;
}

export class Walk {
  private depth = 0;

  constructor(private readonly findings: Findings) {}

  program(node: Program, scope: Scope): void {
    const self = scope.isModule ? undefined : { scope, root: 'window', keys: [] };
    this.statements(node.body, { scope, frame: {}, self, statementEnd: -1, inPlugin: false });
  }

  private visit(node: AnyNode | null | undefined, context: Context, holder?: Holder): void {
    if (!node) return;
    if (++this.depth > MAX_DEPTH) throw tooDeep();
    noteInspection(node, context, this.findings);
    this.dispatch(node, ENDING_IN_A_VALUE.has(node.type) ? { ...context, statementEnd: node.end } : context, holder);
    this.depth--;
  }

  private dispatch(node: AnyNode, context: Context, holder: Holder | undefined): unknown {
    switch (node.type) {
      case 'Identifier':
      case 'Literal':
        return;
      case 'BlockStatement':
      case 'StaticBlock':
        return this.statements(node.body, {
          ...context,
          scope: childScope(context.scope, node.type === 'StaticBlock'),
        });
      case 'ForStatement':
      case 'ForInStatement':
      case 'ForOfStatement':
      case 'SwitchStatement':
      case 'CatchClause':
        return this.scopedStatement(node, context);
      case 'VariableDeclaration':
        return this.variables(node, context);
      case 'FunctionDeclaration':
        return this.functionDeclaration(node, context, undefined);
      case 'FunctionExpression':
      case 'ArrowFunctionExpression':
        return this.function(node, context, holder?.label, holder?.self);
      case 'ClassDeclaration':
      case 'ClassExpression':
        return this.class(node, context, holder?.label);
      case 'ObjectExpression':
        return this.object(node, context, holder?.label);
      case 'AssignmentExpression':
        return this.assignment(node, context, holder);
      case 'CallExpression':
        return this.call(node, context, holder);
      case 'ImportDeclaration':
        return this.import(node, context);
      case 'ExportDefaultDeclaration':
        if (node.declaration.type.endsWith('Declaration')) return this.visit(node.declaration, context);
        return this.hold(node.declaration, context, {
          label: this.defaultLabel(context),
          form: 'default export',
          inferredName: 'default',
        });
      case 'MemberExpression':
        // A function's statics are the same through its wrapper, so `own.count` does not pass `own` around.
        if (node.object.type !== 'Identifier') this.visit(node.object, context);
        return node.computed && this.visit(node.property, context);
      case 'BinaryExpression':
      case 'LogicalExpression':
        return this.operands(node, context, holder);
      default: {
        const imported = 'source' in node && stringOf(node.source);
        if (imported) this.findings.imports.push(imported);
        const inner = bare(node) === node ? undefined : holder;
        return forEachChild(node, (child) => this.visit(child, context, inner));
      }
    }
  }

  /** A long sum is a deep tree but no deep nesting, so this loops down its left side. */
  private operands(start: AnyNode, context: Context, holder: Holder | undefined): void {
    let node = start;
    for (; node.type === 'BinaryExpression' || node.type === 'LogicalExpression'; node = node.left) {
      if (node !== start) noteInspection(node, context, this.findings);
      // As in `var App = App || { … }`.
      if (holder && node.type === 'LogicalExpression')
        this.hold(node.right, context, { ...holder, inferredName: undefined }, false);
      else this.visit(node.right, context);
    }
    this.visit(node, context);
  }

  private statements(body: AnyNode[], context: Context): void {
    const top = body.find((statement) => !('directive' in statement && statement.directive !== undefined))?.start;
    for (const statement of body) {
      const inner =
        statement.type.startsWith('Export') && 'declaration' in statement ? statement.declaration : statement;
      if (inner?.type === 'FunctionDeclaration') this.functionDeclaration(inner, context, top);
      else this.visit(statement, context);
    }
  }

  private scopedStatement(node: AnyNode, outer: Context): void {
    const context = { ...outer, scope: childScope(outer.scope), statementEnd: -1 };
    if (node.type === 'CatchClause') this.declareAll(node.param ?? null, context.scope, 'param');
    forEachChild(node, (child) =>
      child.type === 'VariableDeclaration' ? this.variables(child, context, true) : this.visit(child, context),
    );
    if (node.type === 'ForOfStatement')
      for (const binding of context.scope.bindings.values()) binding.eachOf = node.right;
  }

  private declareAll(pattern: AnyNode | null, scope: Scope, kind: Binding['kind']): Binding[] {
    return boundNames(pattern).map(([name, keys]) => {
      if (GLOBAL_OBJECTS.includes(name)) this.findings.shadowed.add(name);
      const binding = declare(scope, name, kind);
      binding.keys = keys;
      return binding;
    });
  }

  private variables(node: VariableDeclaration, outer: Context, inLoopHead = false): void {
    const context = { ...outer, statementEnd: inLoopHead ? -1 : node.end };
    const kind = node.kind === 'var' || node.kind === 'let' ? node.kind : 'const';
    for (const { id, init } of node.declarations) {
      for (const binding of this.declareAll(id, context.scope, kind)) binding.value ??= init;
      if (id.type === 'Identifier' && init) {
        this.hold(init, context, {
          label: { scope: context.scope, root: id.name, keys: [] },
          form: kind,
          inferredName: id.name,
        });
      } else {
        if (id.type !== 'Identifier') this.visit(id, context);
        this.visit(init, context);
      }
    }
  }

  private assignment(node: AssignmentExpression, context: Context, outer: Holder | undefined): void {
    const { left, right } = node;
    const label = ASSIGNING.has(node.operator) ? labelOf(pathOf(left), context) : undefined;
    if (left.type === 'MemberExpression') {
      const key = keyOf(left.property, left.computed);
      const owner = key === undefined && labelOf(pathOf(left.object), context);
      if (key !== undefined) this.findings.keys.add(key);
      if (owner) this.findings.computedWrites.push(owner);
    }
    this.visit(left, context);
    if (!label) {
      this.visit(right, context);
      return;
    }
    this.findings.assigned.push([label, right]);
    if (outer) this.findings.aliases.push([outer.label, label]);
    // `(f) = () => {}` gives the function no name.
    const inferredName = left.type === 'Identifier' && left.start === node.start ? left.name : undefined;
    const self = label.keys.length ? { ...label, keys: label.keys.slice(0, -1), isLoose: true } : undefined;
    const isField =
      left.type === 'MemberExpression' && left.object.type === 'ThisExpression' && label.keys.includes('prototype');
    this.hold(right, context, {
      label,
      form: label.keys.length ? 'property' : 'assignment',
      inferredName,
      self,
      isField,
    });
  }

  /** Visits a value that is put somewhere with a name. */
  private hold(node: AnyNode, context: Context, holder: Holder, mayBeOpaque = true): void {
    const value = bare(node);
    const { label, form, isField } = holder;
    const original = labelOf(pathOf(value), context);
    if (original) this.findings.aliases.push([label, original]);
    if (isFunctionValue(value)) {
      const recipe = valueRecipe(value, context, value.id ? undefined : holder.inferredName);
      const found: Found = { label, node: value, form, recipe, isField };
      this.findings.found.push(found);
      if (++this.depth > MAX_DEPTH) throw tooDeep();
      if (value.type === 'ClassExpression') this.class(value, context, label);
      else found.frame = this.function(value, context, label, holder.self);
      this.depth--;
      return;
    }
    // As in `const save = debounce(…)`.
    if (mayBeOpaque && OPAQUE_VALUES.has(value.type)) {
      this.findings.found.push({ label, node, form, recipe: valueRecipe(node, context), isField, isOpaque: true });
    }
    this.visit(node, context, holder);
  }

  private defaultLabel = ({ scope }: Context): Label => ({ scope, root: undefined, keys: ['default'] });

  /** `top` is where the statements around it start, if it stands directly among them. */
  private functionDeclaration(node: FunctionNode & AnyNode, context: Context, top: number | undefined): void {
    const name = node.id?.name;
    const label = name ? { scope: context.scope, root: name, keys: [] } : this.defaultLabel(context);
    const found: Found = { label, node, form: 'function' };
    for (const binding of this.declareAll(node.id ?? null, context.scope, 'function')) binding.value = node;
    if (!name) found.refusal = 'it is a default export with no name; give it one';
    else if (top === undefined)
      found.refusal = 'it is declared directly under a case, a label or an if; put braces around it';
    else found.recipe = { type: 'statement', start: top, reference: name };
    this.findings.found.push(found);
    if (++this.depth > MAX_DEPTH) throw tooDeep();
    found.frame = this.function(node, context, label);
    this.depth--;
  }

  /** `onParams` lets a caller say what the parameters are given. */
  private function(
    node: FunctionNode & AnyNode,
    outer: Context,
    label: Label | undefined,
    self?: Label,
    onParams?: (params: (Binding | undefined)[]) => void,
  ): Frame | undefined {
    const isArrow = node.type === 'ArrowFunctionExpression';
    const frame: Frame = isArrow ? outer.frame : {};
    let around = outer.scope;
    if (node.type === 'FunctionExpression' && node.id) {
      around = childScope(around);
      [frame.ownName] = this.declareAll(node.id, around, 'own name');
    }
    const owner = label ?? (node.id ? { scope: around, root: node.id.name, keys: [] } : undefined);
    const scope = childScope(around, true, owner);
    const instance = owner && !isArrow ? { ...member(owner, 'prototype'), isLoose: true } : undefined;
    const { statementEnd, inPlugin } = outer;
    const context = { scope, frame, self: isArrow ? outer.self : (self ?? instance), statementEnd, inPlugin };

    const params = node.params.map((param) => this.declareAll(param, scope, 'param')[0]);
    onParams?.(params);
    for (const param of node.params) if (param.type !== 'Identifier') this.visit(param, context);
    if (node.body?.type === 'BlockStatement') this.statements(node.body.body, context);
    else this.visit(node.body, context);
    return isArrow ? undefined : frame;
  }

  private call(node: CallExpression, outer: Context, holder: Holder | undefined): void {
    const callee = bare(node.callee);
    const method = callee.type === 'MemberExpression' ? keyOf(callee.property, callee.computed) : undefined;
    const context = method === 'use' && pathOf(callee)?.at(-2) === 'hooks' ? { ...outer, inPlugin: true } : outer;
    const loose = holder && { label: { ...holder.label, isLoose: true }, form: holder.form };
    if (node.arguments.length) this.findings.calls.push([node, outer]);

    const onTheSpot = callee.type === 'MemberExpression' && method === 'call' ? callee.object : callee;
    if (isFunctionExpression(onTheSpot)) {
      const given = node.arguments.map((argument) => labelOf(pathOf(leftmost(argument)), context));
      const self = onTheSpot === callee ? undefined : given.shift();
      // What it declares is named after the variable that takes its result, as in `var App = (function () { … })()`.
      this.function(onTheSpot, context, loose?.label, self, (params) => {
        for (const [index, param] of params.entries()) if (param) param.standsFor = given[index];
      });
    } else if (callee.type !== 'Identifier') this.visit(node.callee, context);

    const freezes = method === 'freeze';
    for (const argument of node.arguments) {
      if (method === 'forEach' && callee.type === 'MemberExpression' && isFunctionExpression(argument)) {
        this.function(
          argument,
          context,
          undefined,
          undefined,
          ([item]) => item && Object.assign(item, { eachOf: callee.object }),
        );
      } else
        this.visit(argument, context, argument.type === 'ObjectExpression' ? (freezes ? holder : loose) : undefined);
    }
  }

  private object(node: ObjectExpression, context: Context, named: Label | undefined): void {
    const owner = named ?? { scope: context.scope, root: undefined, keys: [] };
    const self = { ...owner, isLoose: true };
    for (const property of node.properties) {
      const key = property.type === 'Property' ? keyOf(property.key, property.computed) : undefined;
      if (property.type !== 'Property' || key === undefined || key === '__proto__') {
        forEachChild(property, (child) => this.visit(child, context));
        continue;
      }
      this.findings.keys.add(key);
      const label = member(owner, key);
      if (property.kind === 'init' && !property.method) {
        this.hold(property.value, context, { label, form: 'property', inferredName: key, self }, !!named);
        continue;
      }
      const found: Found = { label, node: property, form: 'method' };
      this.findings.found.push(found);
      found.frame = this.function(property.value as FunctionNode & AnyNode, context, label, self);
      const { start, end } = found.frame?.usesSuper ? node : property;
      if (property.kind === 'init')
        found.recipe = { type: found.frame?.usesSuper ? 'member' : 'method', start, end, key };
      else found.refusal = ACCESSOR;
    }
  }

  private class(node: Class & AnyNode, context: Context, held: Label | undefined): void {
    const name = node.id?.name;
    const isDeclaration = node.type === 'ClassDeclaration';
    const unnamed = isDeclaration
      ? this.defaultLabel(context)
      : { scope: context.scope, root: undefined, keys: name ? [name] : [] };
    const owner = held ?? (isDeclaration && name ? { scope: context.scope, root: name, keys: [] } : unnamed);
    if (isDeclaration && name) {
      for (const binding of this.declareAll(node.id ?? null, context.scope, 'class')) binding.value = node;
      this.findings.found.push({
        label: owner,
        node,
        form: 'class',
        recipe: { type: 'statement', start: node.end, reference: name },
      });
    }
    this.visit(node.superClass, context);

    for (const element of node.body.body) {
      const isStatic = element.type === 'StaticBlock' || element.static;
      const home = isStatic ? owner : member(owner, 'prototype');
      const self = { ...home, isLoose: true };
      const inside = { ...context, frame: {}, self, statementEnd: element.end };
      const key = 'key' in element ? keyOf(element.key, element.computed) : undefined;
      if (element.type === 'StaticBlock') this.visit(element, inside);
      else if (key === undefined || !element.value) forEachChild(element, (child) => this.visit(child, inside));
      else if (element.type === 'PropertyDefinition') {
        this.findings.keys.add(key);
        const label = member(isStatic ? home : self, key);
        this.hold(element.value, inside, { label, form: 'class field', inferredName: key, self, isField: !isStatic });
      } else if (element.kind === 'constructor') this.function(element.value, context, owner, self);
      else if (element.value.body) {
        this.findings.keys.add(key);
        const found: Found = { label: member(home, key), node: element, form: 'class method' };
        if (element.kind !== 'method') found.refusal = ACCESSOR;
        else if (key.startsWith('#'))
          found.refusal = 'it is a private method, which cannot be replaced; hook a public one that calls it';
        else found.recipe = classMemberRecipe(node, (isStatic ? '' : '.prototype') + accessOf(key));
        this.findings.found.push(found);
        this.function(element.value, context, found.label, self);
      }
    }
  }

  private import({ specifiers, source }: ImportDeclaration, { scope }: Context): void {
    const from = String(source.value);
    this.findings.imports.push(from);
    for (const specifier of specifiers) {
      const whole = specifier.type === 'ImportDefaultSpecifier' ? 'default' : '*';
      const name = specifier.type === 'ImportSpecifier' ? (keyOf(specifier.imported, false) as string) : whole;
      for (const binding of this.declareAll(specifier.local, scope, 'import')) binding.imported = { name, from };
    }
  }
}

/** `window.app` in `window.app = window.app || {}`. */
function leftmost(node: AnyNode): AnyNode {
  return node.type === 'AssignmentExpression' || node.type === 'LogicalExpression' ? leftmost(node.left) : node;
}
