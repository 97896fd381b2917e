package corp.db;

public interface Shard extends Database {
    int index();
}
