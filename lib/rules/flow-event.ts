export const flowOps = ["fork", "exec", "read", "write", "unlink", "connect", "recv"] as const;

export interface FlowEvent {
  op: (typeof flowOps)[number];
  agent: string;
  /** The child's name, the tool or command, the file or the endpoint. */
  target: string;
  args?: string[];
  /** Known only once an `exec` has ended. */
  exit?: number;
}
