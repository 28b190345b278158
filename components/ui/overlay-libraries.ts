export { autoUpdate, computePosition, flip, offset } from "@floating-ui/react-dom";
export { Dialog, DropdownMenu, Popover } from "radix-ui";
export { toast, Toaster } from "sonner";
export { TooltipBubble } from "./tooltip-bubble";
