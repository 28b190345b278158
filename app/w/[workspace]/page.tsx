import type { ReactNode } from "react";
import { RoomList } from "@/components/rooms/room-list";

export default function Home(): ReactNode {
  return <RoomList />;
}
