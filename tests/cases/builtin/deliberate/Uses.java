import static org.junit.Assert.fail;

import java.util.*;

class Uses {
    void okExpectedToThrow(Optional<String> none) {
        try {
            none.get();
            fail("there is a value");
        } catch (RuntimeException expected) {
        }
    }

    void badFailsOnlySometimes(Optional<String> name, boolean strict) {
        try {
            name.get();
            if (strict) fail("not allowed");
        } finally {
            System.out.println("done");
        }
    }
}
