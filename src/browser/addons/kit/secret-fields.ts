// Knows the fields whose text must never be stored.

const SECRET_PURPOSE = /\b(new-password|one-time-code|cc-number|cc-csc)\b/;
const PASSWORD_NAME = /pass(word|wd|phrase|code)|^(pass|pwd)$/i;

/** Gives a function that names the environment variable for a secret field. */
export function watchSecrets(): (field: HTMLInputElement) => string | undefined {
  // A button that shows the password makes its field a plain one.
  const werePasswords = new WeakSet<Node>();
  new MutationObserver((changes) => {
    for (const { target, oldValue } of changes) if (oldValue?.toLowerCase() === 'password') werePasswords.add(target);
  }).observe(document, { subtree: true, attributeFilter: ['type'], attributeOldValue: true });

  return (field) => {
    const purpose = field.getAttribute('autocomplete') ?? '';
    const isPassword =
      field.type === 'password' || [purpose, field.name ?? '', field.id].some((name) => PASSWORD_NAME.test(name));
    if (isPassword) werePasswords.add(field);
    const [kind = werePasswords.has(field) ? 'password' : undefined] = SECRET_PURPOSE.exec(purpose) ?? [];
    return kind && `SITEHOOKS_${kind.toUpperCase().replaceAll('-', '_')}`;
  };
}
