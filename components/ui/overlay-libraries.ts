export { Dialog, DropdownMenu, Popover } from "radix-ui";
export { toast, Toaster } from "sonner";
export { TooltipBubble } from "./tooltip-bubble";
