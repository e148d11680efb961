/** The order in which extensions run. Of those that wrap a call, the lowest is nearest to the target. */
export const ORDER = {
  settings: 0,
  notes: 5,
  /** Ahead of the toolbox, which tells a new hook's owner to those who listen. */
  plugins: 10,
  around: 20,
  filter: 30,
  error: 40,
  catchUp: 45,
  toolbox: 50,
  vendors: 60,
  inspector: 70,
};
