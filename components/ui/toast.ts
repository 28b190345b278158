import type { toast as sonner } from "sonner";
import { loadOverlays } from "./overlays";

type Sonner = typeof sonner;

let ready: Sonner | undefined;
const waiting: ((toast: Sonner) => unknown)[] = [];

/** Called once the toaster is on the page. */
export function startToasts(toast: Sonner): void {
  ready = toast;
  waiting.splice(0).forEach((raise) => raise(toast));
}

function whenReady(raise: (toast: Sonner) => unknown): void {
  if (ready) raise(ready);
  else waiting.push(raise);
  loadOverlays();
}

function ofKind(kind: "message" | "error" | "success" | "info" | "warning"): (...given: Parameters<Sonner>) => void {
  return (...given) => whenReady((toast) => toast[kind](...given));
}

/** Sonner's `toast`, for the code that a room loads before its editor, which must not bring sonner along. */
export const toast = Object.assign(ofKind("message"), {
  error: ofKind("error"),
  success: ofKind("success"),
  info: ofKind("info"),
  warning: ofKind("warning"),
  promise: (...given: Parameters<Sonner["promise"]>): void => whenReady((toast) => toast.promise(...given)),
});
