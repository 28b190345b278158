import { HocuspocusProvider, HocuspocusProviderWebsocket } from "@hocuspocus/provider";
import { WORKSPACE_PARAMETER } from "@/lib/api-headers";
import { NO_ACCESS, PERSON_PARAMETER, type Presence, ROOM_SOCKET_PATH } from "@/lib/editor/room-socket";
import { trackSaving } from "@/lib/editor/save-tracker";
import { isSigningOut } from "../accounts/auth-client";
import { errorCode } from "../api/error-code";
import { keepEdits } from "../unsent/keep-edits";
import type { EditsOf } from "../unsent/unsent-store";
import { toast } from "../ui/toast";

const HANDSHAKE_MS = 10_000;
/** A restart or a change of role costs one reconnection, which is no cause for a warning. */
const FAILURES_BEFORE_WARNING = 2;

export type Problem = "offline" | "blocked" | "lost";

export interface SessionState {
  /** The document has arrived, at least once. */
  loaded: boolean;
  saved: boolean;
  /** What is not saved is in the browser's storage, and outlives this tab. */
  kept: boolean;
  readOnly: boolean;
  /** It holds edits that were made before a demotion, and that the server now refuses. */
  stranded: boolean;
  problem: Problem | undefined;
  /** Everyone in the room, each once. */
  people: Presence[];
}

export interface RoomSession {
  provider: HocuspocusProvider;
  state: () => SessionState;
  subscribe: (listener: () => void) => () => void;
  /** Resolves once the edits so far are committed. Rejects when that has to wait for the connection or for access. */
  whenSaved: () => Promise<void>;
  /** Stays connected out of sight until its edits are saved, so that leaving the page loses none. */
  leave: () => void;
}

/** The provider would wait for ever on a handshake that nothing answers. */
class ImpatientSocket extends WebSocket {
  constructor(url: string) {
    super(url);
    setTimeout(() => {
      if (this.readyState === WebSocket.CONNECTING) this.close();
    }, HANDSHAKE_MS);
  }
}

/** A browser never says why a socket failed. A plain request for the same room tells the causes apart. */
function diagnose(fetchRoom: () => Promise<unknown>): Promise<Problem> {
  return fetchRoom().then(
    () => "blocked",
    (error: unknown) => (["not_found", "unauthenticated"].includes(errorCode(error) ?? "") ? "lost" : "offline"),
  );
}

function peopleIn({ awareness }: HocuspocusProvider): Presence[] {
  const states = [...(awareness?.getStates().values() ?? [])] as { user?: Presence }[];
  return [...new Map(states.flatMap(({ user }) => (user ? [[user.id, user] as const] : []))).values()];
}

export function openRoomSession(owner: EditsOf, fetchRoom: () => Promise<unknown>): RoomSession {
  const { personId, workspace, roomId } = owner;
  const listeners = new Set<() => void>();
  let state: SessionState = {
    loaded: false,
    saved: true,
    kept: true,
    readOnly: false,
    stranded: false,
    problem: undefined,
    people: [],
  };
  let failures = 0;
  // A reader's editor can tidy the document too, which is nobody's work to keep.
  let couldEdit = false;

  function update(change: Partial<SessionState>): void {
    const next = { ...state, ...change };
    next.stranded = couldEdit && next.readOnly && !next.saved;
    if (JSON.stringify(next) !== JSON.stringify(state)) state = next;
    [...listeners].forEach((listener) => listener());
  }

  function subscribe(listener: () => void): () => void {
    listeners.add(listener);
    return () => void listeners.delete(listener);
  }

  function until(condition: () => boolean): Promise<void> {
    return new Promise((resolve) => {
      const check = (): void => {
        if (!condition()) return;
        stop();
        resolve();
      };
      const stop = subscribe(check);
      check();
    });
  }

  async function explainFailure(code: number): Promise<void> {
    failures += 1;
    if (code === NO_ACCESS) return update({ problem: "lost" });
    if (failures < FAILURES_BEFORE_WARNING) return;
    const problem = await diagnose(fetchRoom);
    // A server that has just come back answers a request before the socket has tried again.
    const tooEarly = problem === "blocked" && state.loaded && failures <= FAILURES_BEFORE_WARNING;
    if (!provider.isSynced && !tooEarly) update({ problem });
  }

  const socket = new HocuspocusProviderWebsocket({
    url: `${location.origin.replace(/^http/, "ws")}${ROOM_SOCKET_PATH}?${WORKSPACE_PARAMETER}=${workspace}&${PERSON_PARAMETER}=${personId}`,
    WebSocketPolyfill: ImpatientSocket,
    delay: 500,
    minDelay: 500,
    maxDelay: 5000,
    onClose: ({ event }) => void explainFailure(event.code),
  });
  const provider = new HocuspocusProvider({
    name: roomId,
    websocketProvider: socket,
    onAuthenticated({ scope }) {
      couldEdit ||= scope !== "readonly";
      update({ readOnly: scope === "readonly" });
    },
    onAwarenessChange: () => update({ people: peopleIn(provider) }),
    onSynced() {
      failures = 0;
      // The server ignores a presence that it has seen before, as after a reconnection.
      provider.awareness?.setLocalState(provider.awareness.getLocalState());
      update({ loaded: true, problem: undefined });
    },
  });
  // Later, so that the keeper has had the edit too.
  const saving = trackSaving(provider, () => queueMicrotask(noteSaving));
  const keeper = keepEdits(provider, saving, owner, () => couldEdit);
  function noteSaving(): void {
    keeper.forgetSaved();
    update({ saved: saving.isSaved(), kept: keeper.isKept() });
  }
  provider.attach();

  const warnIfUnsaved = (event: BeforeUnloadEvent): void => {
    // Offline, edits that are kept still reach nobody until this browser is back.
    const atRisk = !state.kept || state.problem === "offline";
    if (couldEdit && !state.saved && atRisk && !isSigningOut()) event.preventDefault();
  };
  addEventListener("beforeunload", warnIfUnsaved);

  async function leave(): Promise<void> {
    provider.awareness?.setLocalState(null);
    await until(() => state.saved || state.readOnly || state.problem === "lost");
    if (!state.saved && !state.kept)
      toast.error("Your last edits were not saved, since you can no longer edit that room.");
    removeEventListener("beforeunload", warnIfUnsaved);
    // A reconnection that is already due would otherwise revive the destroyed socket.
    socket.connect = () => Promise.resolve();
    provider.destroy();
    socket.destroy();
  }

  return {
    provider,
    state: () => state,
    subscribe,
    async whenSaved() {
      const isSaved = saving.checkpoint();
      await until(() => isSaved() || state.readOnly || state.problem !== undefined);
      if (isSaved()) return;
      throw new Error(state.readOnly ? "You can view this room, not edit it." : "This room is not connected.");
    },
    leave: () => void leave(),
  };
}
