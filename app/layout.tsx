import { headers } from "next/headers";
import type { ReactNode } from "react";
import { ApiProvider } from "@/components/api/api-provider";
import { themeScript } from "@/components/ui/theme";
import { UiProvider } from "@/components/ui/ui-provider";
import { NONCE_HEADER } from "@/lib/api-headers";
import "./globals.css";
import "./print.css";

/** zod tries `new Function` unless told not to, which the policy reports. Importing it to say so would load it everywhere. */
const zodScript =
  "globalThis.__zod_globalConfig = Object.assign(globalThis.__zod_globalConfig ?? {}, { jitless: true });";

/** Reading the nonce makes every page render for its request, as a nonce needs. */
export default async function RootLayout({ children }: { children: ReactNode }): Promise<ReactNode> {
  const nonce = (await headers()).get(NONCE_HEADER) ?? undefined;
  return (
    <html lang="en" suppressHydrationWarning>
      <head>
        {/* Not Next's metadata, which each navigation would write over the title that the page set. */}
        <title>Carrel</title>
        <script nonce={nonce} dangerouslySetInnerHTML={{ __html: zodScript + themeScript }} />
      </head>
      <body>
        <UiProvider>
          <ApiProvider>{children}</ApiProvider>
        </UiProvider>
      </body>
    </html>
  );
}
