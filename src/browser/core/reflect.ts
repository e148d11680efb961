// Kept from the start, since a site may hook these very functions.
export const {
  apply,
  construct,
  defineProperty,
  deleteProperty,
  get: read,
  getOwnPropertyDescriptor: descriptorOf,
  getPrototypeOf,
  set: write,
} = Reflect;
