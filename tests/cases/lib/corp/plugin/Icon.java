package corp.plugin;

public interface Icon {
    int size();
}
