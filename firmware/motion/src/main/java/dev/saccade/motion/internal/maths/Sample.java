package dev.saccade.motion.internal.maths;

/** A reusable collection of numbers, for medians and other quantiles. */
public final class Sample {
  private final double[] values;
  private int size;

  public Sample(int capacity) {
    values = new double[capacity];
  }

  public void clear() {
    size = 0;
  }

  public void add(double value) {
    values[size++] = value;
  }

  public int size() {
    return size;
  }

  public double median() {
    return quantile(0.5);
  }

  /** Hoare's selection, which unlike the JDK's sort never allocates; 0 for an empty sample. */
  public double quantile(double share) {
    int rank = Math.min((int) (share * size), size - 1);
    int low = 0;
    int high = size - 1;
    while (low < high) {
      double pivot = values[rank];
      int i = low;
      int j = high;
      while (i <= j) {
        while (values[i] < pivot) {
          i++;
        }
        while (pivot < values[j]) {
          j--;
        }
        if (i <= j) {
          double swapped = values[i];
          values[i++] = values[j];
          values[j--] = swapped;
        }
      }
      low = j < rank ? i : low;
      high = rank < i ? j : high;
    }
    return size == 0 ? 0 : values[rank];
  }
}
