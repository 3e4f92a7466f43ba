package dev.saccade.config;

import java.lang.annotation.ElementType;
import java.lang.annotation.Retention;
import java.lang.annotation.RetentionPolicy;
import java.lang.annotation.Target;

/**
 * Declares a setting, on a component of a section record. Parsing, checks, {@code config show}, the
 * default file and the reference page all follow from it. The key is the name in snake case.
 *
 * <p>The type is {@code int}, {@code long}, {@code double}, {@code boolean}, {@code String}, {@code
 * Path}, {@link Secret}, an enum, or a {@code List} or {@code Optional} of one of these. A {@code
 * Map} from an enum to {@code Boolean} makes an optional switch of each constant. A {@code List} of
 * a record whose components are keys, a {@code name} among them, is a list of tables.
 *
 * <p>Other rules go in the record's constructor, which throws an {@link InputException} that names
 * the dotted key; the loader adds where that key was set.
 */
@Retention(RetentionPolicy.RUNTIME)
@Target({ElementType.RECORD_COMPONENT, ElementType.FIELD})
@interface Key {
  /** What the setting does, as one or two sentences for users. */
  String doc();

  /** The default, as {@code --set} would take it. Empty is an unset optional or an empty list. */
  String or() default "";

  /** The least value of a number, or of each number in a list. */
  double min() default Double.NEGATIVE_INFINITY;

  double max() default Double.POSITIVE_INFINITY;

  /** The length that the innermost list must have; 0 for any. */
  int length() default 0;

  /** Keeps an update from setting the key. A path is always local. */
  boolean local() default false;

  /** If not empty, the only values that an update may give. */
  String[] remoteValues() default {};

  /** A prefix after which the text is a path, and so is relative to the settings file. */
  String pathAfter() default "";
}
