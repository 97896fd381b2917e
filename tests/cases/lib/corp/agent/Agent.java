package corp.agent;

public class Agent {
    private boolean running;

    public Agent(String name) {
    }

    public static Agent launch(String name) {
        Agent agent = new Agent(name);
        agent.running = true;
        return agent;
    }

    public static Agent prepare(String name) {
        return new Agent(name);
    }

    public void start() {
        if (running) {
            throw new IllegalStateException("already running");
        }
        running = true;
    }

    public void tag(String value) {
    }
}
