"use client";

import { useParams } from "next/navigation";
import type { ReactNode } from "react";
import { RoomPage } from "@/components/room-page/room-page";

export default function Room(): ReactNode {
  return <RoomPage roomId={useParams<{ roomId: string }>().roomId} />;
}
