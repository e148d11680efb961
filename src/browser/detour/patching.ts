// Changes what a built-in is given, or what it gives. A `Proxy` keeps its name, its source and its statics.

type Change = (args: unknown[], self: unknown) => unknown[];

function changing<Target extends object>(target: Target, change: Change): Target {
  return new Proxy(target, {
    apply: (original, self, args) => Reflect.apply(original as () => unknown, self, change(args, self)),
    construct: (original, args, made) => Reflect.construct(original as new () => object, change(args, undefined), made),
  });
}

/** For a method, a constructor or a setter. One that this browser lacks is passed over. */
export function changeArguments(owner: object | undefined, name: string, change: Change): void {
  const { value, set } = (owner && Object.getOwnPropertyDescriptor(owner, name)) ?? {};
  if (set) Object.defineProperty(owner, name, { set: changing(set, change) });
  if (!value) return;
  const changed = changing(value, change);
  Object.defineProperty(owner, name, { value: changed });
  // A library may ask whether `body.constructor === Blob`.
  if (value.prototype?.constructor === value) value.prototype.constructor = changed;
}

/** For `changeArguments`, where one argument is to change. */
export const at =
  (index: number, change: (value: unknown) => unknown): Change =>
  (args) =>
    args.map((value, position) => (position === index ? change(value) : value));

/** The getter gives what `instead` does, unless that is nothing. */
export function changeGetter<Owner extends object>(
  owner: Owner,
  name: string,
  instead: (self: Owner) => string | undefined,
): void {
  const get = Object.getOwnPropertyDescriptor(owner, name)?.get as () => unknown;
  const apply = (_: unknown, self: Owner): unknown => instead(self) ?? get.call(self);
  Object.defineProperty(owner, name, { get: new Proxy<typeof get>(get, { apply }) });
}
