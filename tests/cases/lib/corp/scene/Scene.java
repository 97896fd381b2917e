package corp.scene;

public interface Scene {
    Object treeLock();

    void attach(String node);

    String title();
}
