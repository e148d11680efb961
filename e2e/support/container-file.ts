// Reads a file for GTM's Import Container.
export const parameterOf = (holder, key: string) => (holder.parameter ?? holder.map).find((each) => each.key === key);

/** By each trigger's event: what its tag sends, as each parameter's key in the data layer. */
export function eventsIn(text: string): Record<string, Record<string, string>> {
  const { tag, trigger, variable } = JSON.parse(text).containerVersion;
  const keyOf = (reference: string) =>
    parameterOf(
      variable.find(({ name }) => `{{${name}}}` === reference),
      'name',
    ).value;
  const events = trigger.map(({ triggerId, customEventFilter: [filter] }) => {
    const own = tag.find(({ firingTriggerId }) => firingTriggerId.includes(triggerId));
    const rows = (parameterOf(own, 'eventSettingsTable')?.list ?? []).map((row) => [
      parameterOf(row, 'parameter').value,
      keyOf(parameterOf(row, 'parameterValue').value),
    ]);
    return [parameterOf(filter, 'arg1').value, Object.fromEntries(rows)];
  });
  return Object.fromEntries(events);
}
