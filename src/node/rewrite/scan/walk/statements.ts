import type { AnyNode, ImportDeclaration, VariableDeclaration } from 'acorn';
import type { Context } from '../notes.js';
import { childScope } from '../scopes.js';
import { forEachChild, keyOf, topOf } from '../syntax.js';
import { visitFunctionDeclaration } from './functions.js';
import { hold } from './values.js';
import { declareAll, noteStaticImport, type Walk } from './walk.js';

export function visitStatements(walk: Walk, body: AnyNode[], context: Context): void {
  const top = topOf(body);
  for (const statement of body) {
    const inner = statement.type.startsWith('Export') && 'declaration' in statement ? statement.declaration : statement;
    if (inner?.type === 'FunctionDeclaration') visitFunctionDeclaration(walk, inner, context, top);
    else walk.visit(statement, context);
  }
}

export function visitScopedStatement(walk: Walk, node: AnyNode, outer: Context): void {
  const context = { ...outer, scope: childScope(outer.scope), statementEnd: -1 };
  if (node.type === 'CatchClause') declareAll(walk, node.param ?? null, context.scope, 'param');
  forEachChild(node, (child) =>
    child.type === 'VariableDeclaration' ? visitVariables(walk, child, context, true) : walk.visit(child, context),
  );
  if (node.type === 'ForOfStatement')
    for (const binding of context.scope.bindings.values()) binding.eachOf = node.right;
}

export function visitVariables(walk: Walk, node: VariableDeclaration, outer: Context, inLoopHead = false): void {
  const context = { ...outer, statementEnd: inLoopHead ? -1 : node.end };
  const kind = node.kind === 'var' || node.kind === 'let' ? node.kind : 'const';
  for (const { id, init } of node.declarations) {
    for (const binding of declareAll(walk, id, context.scope, kind)) binding.value ??= init;
    if (id.type === 'Identifier' && init) {
      hold(walk, init, context, {
        label: { scope: context.scope, root: id.name, keys: [] },
        form: kind,
        nameAt: id.start,
        inferredName: id.name,
      });
    } else {
      if (id.type !== 'Identifier') walk.visit(id, context);
      walk.visit(init, context);
    }
  }
}

export function visitImport(walk: Walk, node: ImportDeclaration, { scope }: Context): void {
  const { specifiers, source } = node;
  const from = String(source.value);
  if ((node as { importKind?: string }).importKind !== 'type') noteStaticImport(walk, from);
  for (const specifier of specifiers) {
    const whole = specifier.type === 'ImportDefaultSpecifier' ? 'default' : '*';
    const name = specifier.type === 'ImportSpecifier' ? (keyOf(specifier.imported, false) as string) : whole;
    for (const binding of declareAll(walk, specifier.local, scope, 'import')) binding.imported = { name, from };
  }
}
