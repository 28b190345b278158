const DEEDS = {
  comment_mention: "mentioned you in a comment in",
  reply: "replied in",
  document_mention: "mentioned you in",
};

/** Stands between the person's name and the room's title. */
export function describeNotification(kind: keyof typeof DEEDS): string {
  return DEEDS[kind];
}
