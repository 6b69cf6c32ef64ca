import { type HubConnection, HubConnectionBuilder, LogLevel } from "@microsoft/signalr";
import { signal } from "@preact/signals";
import { retryUntilDone, withTimeout } from "./retry";

export type ConnectionState = "connecting" | "live" | "lost";

/** The hub method that subscribes and returns the whole view, and the name of the pushes that follow. */
export interface Subscription<View> {
  watch: [method: string, ...args: unknown[]];
  push: string;
  /** Runs before each attempt to connect, which waits for it. */
  beforeConnect?: () => Promise<void>;
  /** Runs at each connect, before watching: the service may have restarted with another city. */
  beforeWatch?: () => Promise<void>;
  onView: (view: View) => void;
}

const TIMEOUT_MS = 15_000;
const CHECK_EVERY_MS = 20_000;

/**
 * A hub connection that reconnects for ever. SignalR's own reconnect does not retry the first connect, and forgets
 * what was watched.
 */
export class ServiceConnection<View> {
  readonly state = signal<ConnectionState>("connecting");
  private hub: HubConnection | null = null;

  constructor(private readonly subscription: Subscription<View>) {
    // A locked phone leaves a socket that looks open and is dead; only a call finds that out.
    const check = () => {
      if (!document.hidden) void this.refresh();
    };
    document.addEventListener("visibilitychange", check);
    addEventListener("online", check);
    addEventListener("offline", () => this.hub && this.drop(this.hub));
    setInterval(check, CHECK_EVERY_MS);
    this.connect();
  }

  /** Fails while there is no connection; a call that fails starts a new one. */
  async invoke<Result>(method: string, ...args: unknown[]): Promise<Result> {
    const hub = this.hub;
    if (!hub) throw new Error("Not connected.");
    try {
      return await withTimeout(TIMEOUT_MS, hub.invoke<Result>(method, ...args));
    } catch (error) {
      this.drop(hub);
      throw error;
    }
  }

  /** Fetches the whole view. If that fails, the next connect does it. */
  refresh(): Promise<void> {
    return this.invoke<View>(...this.subscription.watch).then(this.subscription.onView, () => {});
  }

  private connect() {
    void retryUntilDone(
      () => this.open(),
      () => {
        this.state.value = "lost";
      },
    );
  }

  private async open() {
    const { watch, push, beforeConnect, beforeWatch, onView } = this.subscription;
    await beforeConnect?.();
    const hub = new HubConnectionBuilder().withUrl("/hub").configureLogging(LogLevel.None).build();
    hub.on(push, (view: View) => onView(view));
    hub.onclose(() => this.drop(hub));
    try {
      await withTimeout(TIMEOUT_MS, hub.start());
      await beforeWatch?.();
      onView(await withTimeout(TIMEOUT_MS, hub.invoke<View>(...watch)));
    } catch (error) {
      this.close(hub);
      throw error;
    }
    this.hub = hub;
    this.state.value = "live";
  }

  private drop(hub: HubConnection) {
    if (hub !== this.hub) return;
    this.hub = null;
    this.state.value = "lost";
    this.close(hub);
    this.connect();
  }

  private close(hub: HubConnection) {
    hub.off(this.subscription.push);
    hub.stop().catch(() => {});
  }
}
