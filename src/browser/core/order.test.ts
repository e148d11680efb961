// @vitest-environment jsdom
import fc from 'fast-check';
import { expect, test, vi } from 'vitest';
import { install } from './install.js';

const hooks = install();

const add = fc.record({
  do: fc.constant('add'),
  priority: fc.integer({ min: -2, max: 2 }),
  id: fc.constantFrom(undefined, 'a', 'b'),
  once: fc.boolean(),
  throws: fc.boolean(),
  removes: fc.option(fc.nat(9)),
});
const step = fc.oneof(
  { weight: 3, arbitrary: add },
  fc.record({ do: fc.constant('remove'), which: fc.nat(9) }),
  fc.record({ do: fc.constantFrom('reassign', 'patch', 'replace parent') }),
  { weight: 3, arbitrary: fc.record({ do: fc.constant('call'), throws: fc.boolean() }) },
);

test('any sequence of changes and calls runs the hooks that a plain list says', () => {
  const errors = vi.spyOn(console, 'error').mockImplementation(() => {});
  fc.assert(
    fc.property(fc.array(step, { maxLength: 40, size: 'max' }), (steps) => {
      const [ran, expected, handles, model] = [[], [], [], []];
      const body = (throws) => {
        ran.push('body');
        if (throws) throw new Error('target');
      };
      errors.mockClear();
      window.app = { run: body };

      for (const each of steps) {
        if (each.do === 'add') {
          const serial = handles.length;
          const callback = () => {
            ran.push(serial);
            handles[each.removes]?.remove();
            if (each.throws) throw new Error('hook');
          };
          handles.push(hooks.addAction('app.run', callback, { priority: each.priority, id: each.id, once: each.once }));
          for (const hook of model) hook.gone ||= !!each.id && hook.id === each.id;
          model.push({ ...each, serial });
        } else if (each.do === 'remove') {
          handles[each.which]?.remove();
          if (model[each.which]) model[each.which].gone = true;
        } else if (each.do === 'reassign') window.app.run = (throws) => body(throws);
        else if (each.do === 'replace parent') window.app = { run: body };
        else if (each.do === 'patch') {
          const below = window.app.run;
          window.app.run = (throws) => below(throws);
        } else {
          if (each.throws) expect(() => window.app.run(true)).toThrow('target');
          else window.app.run(false);
          expected.push('body');
          for (const hook of each.throws ? [] : model.toSorted((a, b) => a.priority - b.priority)) {
            if (hook.gone) continue;
            expected.push(hook.serial);
            hook.hasFailed = hook.throws;
            hook.gone = hook.once;
            if (model[hook.removes]) model[hook.removes].gone = true;
          }
        }
      }

      for (const handle of handles) handle.remove();
      expect(ran).toEqual(expected);
      expect(errors).toHaveBeenCalledTimes(model.filter((hook) => hook.hasFailed).length);
      expect(Object.getOwnPropertyDescriptor(window, 'app')).toHaveProperty('value');
    }),
    { seed: 1, numRuns: 500 },
  );
});
