package corp.scene;

public interface Overlay extends Scene {
    int layer();
}
