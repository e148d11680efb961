// Modules that a compiler reads closely. Each sets `window.samples[name]` to a function that uses it.
export interface Sample {
  /** Its file's name. */
  readonly file: string;
  readonly code: string;
  /** Each hooked name, once for each time that its hook must run, in that order. */
  readonly calls: string[];
}

export const UMD: Sample = {
  file: 'umd.js',
  code: `function store(note) { return 'stored ' + note; }
    window.samples.umd = function () { return store('fern'); };
    if (typeof module !== 'undefined') module.exports = store;`,
  calls: ['store'],
};

export const SLOPPY: Sample = {
  file: 'sloppy.js',
  code: `// An import or an export, and this would be strict.\nfunction count() { undeclared = 1; return [undeclared, this === window]; }
    window.samples.sloppy = function () { return count(); };`,
  calls: ['count'],
};

export const STRICT_SCRIPT: Sample = {
  file: 'strict.js',
  code: `/* A licence. */ 'use strict'\nfunction isStrict() { return this === undefined; }
    window.samples.strict = function () { return isStrict(); };`,
  calls: ['isStrict'],
};

export const OWN_REQUIRE: Sample = {
  file: 'own-require.js',
  code: `const require = (name) => name.length; window.samples.ownRequire = function () { return require('fern'); };`,
  calls: ['require'],
};

/** Their types matter to `strict`: a function that became `any` would leave each callback's parameter without one. */
export const TYPED: Sample = {
  file: 'typed.ts',
  code: `const later = <F>(fn: F): F => fn;
    export const each = <T>(items: T[], visit: (item: T) => string): string[] => items.map(visit);
    export function label(name: string): string;
    export function label(name: number): string;
    export function label(name: string | number): string { const tidy = (text: string) => text.trim(); return tidy(\`\${name} \`); }
    export async function fetchPrice(price: number): Promise<number> { return await price; }
    const deferred = later((text: string) => text.length);
    const shelf = { put(item: string): string { return item; } };
    class Drawer { constructor(readonly size: number) {} }
    class Safe extends Drawer { isLocked = true; }
    class Box extends Drawer { lid = 'on'; constructor(size: number) { super(size + 1); } }
    export class Till extends Drawer {
      coins: number[] = [];
      constructor(private readonly owner: string, size = 2) { super(size); }
      ring(coin: number): string { return this.owner + this.coins.push(coin); }
      get sum(): number { return this.coins.length + this.size; }
      open = (): string => this.owner;
      static make(): string { return 'made'; }
    }
    window.samples.typed = async () => {
      const till = new Till('Ann');
      const button = document.createElement('button');
      button.addEventListener('click', () => button.remove());
      button.click();
      const all = [till.ring(1), till.sum, till.open(), Till.make(), deferred('ab'), shelf.put('x')];
      return [all, each([1], (item) => label(item)), await fetchPrice(3), new Safe(1), new Box(1)];
    };`,
  calls: [
    'Till',
    'click@button',
    ...['Till.prototype.ring', 'get Till.prototype.sum', 'Till.prototype.open', 'Till.make'],
    ...['deferred', 'shelf.put', 'label.tidy', 'label', 'each', 'fetchPrice', 'Safe', 'Box'],
  ],
};

export const PRIVATE: Sample = {
  file: 'private.ts',
  code: `class Vault {
      #peek = (): number => 1;
      #turn_key(): number { return 2; }
      get #depth(): number { return 3; }
      sum = async (): Promise<number> => this.#peek() + this.#turn_key() + this.#depth;
    }
    window.samples.private = () => new Vault().sum();`,
  calls: ['Vault.prototype.#peek', 'Vault.prototype.#turn_key', 'get Vault.prototype.#depth', 'Vault.prototype.sum'],
};

export const NAMESPACE: Sample = {
  file: 'namespace.ts',
  code: `export namespace Shop {
      export function order(item: string): string { return wrap(item); }
      function wrap(item: string): string { return \`[\${item}]\`; }
      export const refund = (): number => 1;
      export class Basket { constructor(readonly size: number) {} }
    }
    namespace Pot { export class Pot { constructor(readonly size: number) {} } }
    namespace Yard.Shed { export async function sweep(): Promise<string> { return 'swept'; } }
    window.samples.namespace = async () => [Shop.order('fern'), Shop.refund(), new Shop.Basket(2).size, await Yard.Shed.sweep(), new Pot.Pot(1)];`,
  calls: ['wrap', 'order', 'Shop.refund', 'Basket', 'Yard.Shed.sweep', 'Pot.Pot'],
};

/** `any` is what stands for a type, so that it serves for JavaScript too. */
const decorated = (file: string, decorators: string, any: string): Sample => ({
  file,
  code: `${decorators}
    export class Door {
      name = 'door';
      @bound knock({ times }${any}) { return this.name + times; }
      @bound async unlock() { return this.name; }
      @same get width() { return this.name.length; }
    }
    class Frame { paint() { return 'red'; } }
    @boundClass export class Gate extends Frame {
      name = 'gate';
      swing() { return this.name + super.paint(); }
      async lock() { return this.name + super.paint(); }
    }
    window.samples.decorated = async () => {
      const [door, gate] = [new Door(), new Gate()];
      const [{ knock, unlock }, { swing, lock }] = [door, gate];
      return [knock({ times: 2 }), await unlock(), door.width, swing(), await lock(), new Door().knock === knock];
    };`,
  calls: [
    'Gate',
    ...['Door.prototype.knock', 'Door.prototype.unlock', 'get Door.prototype.width'],
    ...['Gate.prototype.swing', 'Gate.prototype.lock'],
  ],
});

const sharedDecorators = (any: string) => `@same class First {}
  function same(..._given${any})${any} {}
  function boundClass(type${any}, _context${any} = 0)${any} {
    for (const key of ['swing', 'lock']) {
      const method = type.prototype[key];
      Object.defineProperty(type.prototype, key, { get() { return method.bind(this); } });
    }
  }`;

export const legacyDecorators = (ending: 'js' | 'ts', any = ending === 'ts' ? ': any' : '') =>
  decorated(
    `legacy.${ending}`,
    `${sharedDecorators(any)}
    function bound(_home${any}, key${any}, { value }${any})${any} {
      return { configurable: true, get() { return Object.defineProperty(this, key, { value: value.bind(this) })[key]; } };
    }`,
    any,
  );

export const standardDecorators = (ending: 'js' | 'ts', any = ending === 'ts' ? ': any' : '') =>
  decorated(
    `standard.${ending}`,
    `${sharedDecorators(any)}
    function bound(method${any}, context${any}) {
      context.addInitializer(function (${any && 'this: any'}) { this[context.name] = method.bind(this); });
    }`,
    any,
  );

/** TypeScript moves each of these functions away from its name. */
export const DECORATED_FIELDS: Sample = {
  file: 'decorated-fields.ts',
  code: `const kept = (..._given: any[]): any => {};
    class Bell {
      @kept chime = (): number => 1;
      toll = (): number => 2;
      @kept #swing(): number { return 3; }
      peal(): number { return this.chime() + this.toll() + this.#swing(); }
    }
    window.samples.decoratedFields = () => new Bell().peal();
    export {};`,
  calls: ['Bell.prototype.chime', 'Bell.prototype.toll', 'Bell.prototype.#swing'],
};

export const TSYRINGE: Sample = {
  file: 'tsyringe.ts',
  code: `import 'reflect-metadata';
    import { container, inject, injectable } from 'tsyringe';
    @injectable() class Http { get(): string { return 'got'; } }
    @injectable() class Plain { http: Http; constructor(http: Http) { this.http = http; } }
    @injectable() class Heir extends Plain {}
    @injectable() export class Orders extends Plain {
      sent = 0;
      constructor(private readonly client: Http, @inject('url') private readonly url: string) { super(client); }
      send(): string { return this.client.get() + this.url + this.sent; }
    }
    container.register('url', { useValue: '/orders' });
    window.samples.tsyringe = () => [container.resolve(Orders).send(), container.resolve(Heir).http.get()];`,
  calls: ['Plain', 'Orders', 'Orders.prototype.send', 'Plain', 'Heir'],
};

export const INVERSIFY: Sample = {
  file: 'inversify.ts',
  code: `import 'reflect-metadata';
    import { Container, inject, injectable } from 'inversify';
    @injectable() class Clock { now(): number { return 7; } }
    @injectable() export class Diary {
      constructor(private readonly clock: Clock, @inject('owner') private readonly owner: string) {}
      write(): string { return this.owner + this.clock.now(); }
    }
    const container = new Container();
    container.bind(Clock).toSelf();
    container.bind(Diary).toSelf();
    container.bind('owner').toConstantValue('Ann');
    window.samples.inversify = () => container.get(Diary).write();`,
  calls: ['Diary', 'Diary.prototype.write'],
};

export const COMPONENTS: Sample = {
  file: 'components.tsx',
  code: `import * as React from 'react';
    import { forwardRef, memo } from 'react';
    import { flushSync } from 'react-dom';
    import { createRoot } from 'react-dom/client';
    const Price = memo(function Price() { const format = () => '3'; return <b>{format()}</b>; });
    const Field = React.memo(forwardRef((_props: object, ref: any) => <input ref={ref} />));
    const Tag = () => <i>new</i>;
    const Badge = memo(Tag);
    const Buy = memo(function Inner() { return <button id="buy" onClick={() => 1} />; });
    const Tree = memo(function Tree({ depth }: any): any { return depth ? <Tree depth={depth - 1} /> : null; });
    window.samples.components = () => {
      const [root, ref] = [document.createElement('p'), React.createRef()];
      flushSync(() => createRoot(root).render(<><Price /><Field ref={ref} /><Badge /><Buy /><Tree depth={1} /></>));
      root.querySelector('button')?.click();
      return [root.innerHTML, ref.current === root.querySelector('input')];
    };`,
  calls: ['Price.format', 'Price', 'Field', 'Badge', 'Inner', 'Tree', 'Tree', 'onClick@button#buy'],
};
