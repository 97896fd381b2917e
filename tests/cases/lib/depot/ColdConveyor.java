package depot;

public interface ColdConveyor extends Conveyor {
    int temperature();
}
