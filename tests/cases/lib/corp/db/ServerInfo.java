package corp.db;

public interface ServerInfo {
    int major();

    int minor();
}
