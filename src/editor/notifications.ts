/** Notifications turn `[text](command:…)` into a link. A zero-width space keeps it text. */
export function withoutLinks(message: string): string {
  return message.replaceAll('](', ']\u200B(');
}
