/** Notifications turn `[text](command:…)` into a link. A zero-width space keeps it text. */
export function withoutLinks(message: string): string {
  return message.replaceAll('](', ']\u200B(');
}

/** A quick pick draws `$(name)` as an icon. */
export function withoutIcons(label: string): string {
  return label.replaceAll('$(', '$\u200B(');
}
