import { MutationCache, QueryClient } from "@tanstack/react-query";
import { toast } from "../ui/toast";
import { errorCode } from "./error-code";

/** For the options of a mutation whose `error` the page shows itself: `mutationOptions({ ...showsOwnError })`. */
export const showsOwnError = { meta: { showsOwnError: true } };

/** Starts the key of a query that holds cells. It is emptied, not just fetched again, when access may have changed. */
export const CELLS_KEY = "cells";

function mayPass(error: unknown): boolean {
  const code = errorCode(error);
  return code === undefined || code === "internal" || code === "unavailable";
}

/** A failed mutation raises a toast, unless its options have an `onError` or `showsOwnError`. */
export function createQueryClient(): QueryClient {
  return new QueryClient({
    defaultOptions: {
      // A server on this machine answers even while the browser believes that it is offline.
      queries: {
        networkMode: "always",
        refetchOnWindowFocus: false,
        retry: (failures, error) => failures < 2 && mayPass(error),
      },
      mutations: { networkMode: "always" },
    },
    mutationCache: new MutationCache({
      onError(error, _input, _result, { options, meta }) {
        if (!options.onError && !meta?.showsOwnError) toast.error(error.message);
      },
    }),
  });
}
