import type { ReactNode } from "react";
import { ApiProvider } from "@/components/api/api-provider";
import { themeScript } from "@/components/ui/theme";
import { UiProvider } from "@/components/ui/ui-provider";
import "./globals.css";
import "./print.css";

export default function RootLayout({ children }: { children: ReactNode }): ReactNode {
  return (
    <html lang="en" suppressHydrationWarning>
      <head>
        {/* Not Next's metadata, which each navigation would write over the title that the page set. */}
        <title>Carrel</title>
        <script dangerouslySetInnerHTML={{ __html: themeScript }} />
      </head>
      <body>
        <UiProvider>
          <ApiProvider>{children}</ApiProvider>
        </UiProvider>
      </body>
    </html>
  );
}
