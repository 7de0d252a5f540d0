/** Prepares text for a notification. */

/** A message may quote the user's settings or code, in which a notification would make `[text](target)` a link. */
export function withoutLinks(message: string): string {
  return message.replaceAll("](", "] (");
}
